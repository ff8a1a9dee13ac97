import { expect, type Locator, type Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { type Point, Projection } from '../../src/view/projection.ts';

export type Rgb = [number, number, number];

export interface OpenOptions {
  backend?: 'auto' | 'cpu' | 'webgpu';
  /** Served beside the scene, by name. */
  files?: Record<string, string | Buffer>;
}

/** Drives the app as a user does, and reads only what the page shows. */
export class App {
  readonly page: Page;
  readonly notices: Locator;
  readonly results: Locator;
  /** Takes pointers and keys. */
  readonly canvas: Locator;

  constructor(page: Page) {
    this.page = page;
    this.notices = page.getByRole('region', { name: 'Notices' });
    this.results = page.getByRole('region', { name: 'Results' });
    this.canvas = page.getByRole('application', { name: 'Canvas' });
  }

  /** Loads the page with `?scene=`, or without a scene with its own, and waits for the solve. */
  async open(scene?: object | string, options: OpenOptions = {}): Promise<void> {
    await this.visit(scene, options);
    await this.solved();
  }

  /** As `open`, without waiting. */
  async visit(scene?: object | string, { backend, files }: OpenOptions = {}): Promise<void> {
    const query = new URLSearchParams(backend && { backend });
    if (scene !== undefined) {
      const text = typeof scene === 'string' ? scene : JSON.stringify(scene);
      const served: OpenOptions['files'] = { ...files, 'scene.json': text };
      await this.page.unroute('**/scenes/**');
      await this.page.route('**/scenes/**', (route) => {
        const body = served[decodeURIComponent(route.request().url().split('/scenes/')[1])];
        return route.fulfill(body === undefined ? { status: 404 } : { body });
      });
      query.set('scene', 'scenes/scene.json');
    }
    await this.page.goto(`./?${query}`);
  }

  /** Waits until the newest edit has been solved, whether or not it converged. */
  async solved(): Promise<void> {
    await expect(this.page.locator('.stage')).toHaveAttribute('data-status', 'solved', {
      timeout: 240_000,
    });
  }

  /** In full precision. */
  async totals(): Promise<{ inflow: number; outflow: number }> {
    const [inflow, outflow] = await this.page
      .locator('.totals data')
      .evaluateAll((cells) => cells.map((cell) => Number(cell.getAttribute('value'))));
    return { inflow, outflow };
  }

  async inflow(): Promise<number> {
    return (await this.totals()).inflow;
  }

  async chooseTool(name: string): Promise<void> {
    await this.page
      .getByRole('toolbar', { name: 'Tools' })
      .getByRole('button', { name, exact: true })
      .click();
  }

  async showPanel(name: string): Promise<void> {
    await this.page.getByRole('tab', { name }).click();
  }

  /** Goes to one part of the Model panel. */
  async showStep(name: 'Domain' | 'Medium' | 'Drive' | 'Scene'): Promise<void> {
    await this.showPanel('Model');
    await this.page.getByRole('radio', { name, exact: true }).check();
  }

  async runCommand(menu: string, name: string | RegExp): Promise<void> {
    await this.page.getByRole('navigation').getByRole('button', { name: menu }).click();
    await this.page.getByRole('menuitem', { name }).click();
  }

  /** Where on the page a point of the domain is, at the present pan and zoom. */
  async locate(point: Point): Promise<Point> {
    const cells = this.page.locator('.cells[data-projection]');
    await cells.locator('canvas').waitFor();
    const { x, y, state } = await cells.evaluate(async (element) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const { x, y } = element.getBoundingClientRect();
      return { x, y, state: element.getAttribute('data-projection') ?? '' };
    });
    const { bounds, viewport, camera } = JSON.parse(state) as Projection;
    const [across, down] = new Projection(bounds, viewport, camera).toScreen(point);
    return [x + across, y + down];
  }

  /** Drags the mouse through points of the domain. With `hold`, the button stays down. */
  async drag(points: Point[], { hold = false, steps = 4 } = {}): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(...(await this.locate(points[0])));
    await mouse.down();
    for (const point of points.slice(1)) await mouse.move(...(await this.locate(point)), { steps });
    if (!hold) await mouse.up();
  }

  /** The colour on the screen at a point of the domain. */
  async colourAt(point: Point): Promise<Rgb> {
    const [x, y] = await this.locate(point);
    const clip = { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 };
    const { data } = PNG.sync.read(await this.page.screenshot({ clip }));
    return [data[0], data[1], data[2]];
  }

  /** The stage as the screen shows it. */
  async pixels(): Promise<PNG> {
    const clip = (await this.page.locator('.stage').boundingBox()) ?? undefined;
    return PNG.sync.read(await this.page.screenshot({ clip }));
  }

  /** Drops files on the page. */
  async drop(files: Record<string, string | Buffer>): Promise<void> {
    const encoded = Object.entries(files).map(([name, content]) => [
      name,
      Buffer.from(content).toString('base64'),
    ]);
    await this.page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of entries) {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], name));
      }
      document.body.dispatchEvent(
        new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
      );
    }, encoded);
  }
}
