import { COLOUR_MAPS } from '../src/view/colour-maps.ts';
import type { Point } from '../src/view/projection.ts';
import { type App, expect, test, UNIT_SQUARE } from './support/index.ts';

const BARE = { arrows: false, contours: false };
const WALL: Point[] = [
  [0.5, 0.02],
  [0.5, 0.8],
];

async function expectColour(
  app: App,
  point: Point,
  map: keyof typeof COLOUR_MAPS,
  position: number,
) {
  const wanted = COLOUR_MAPS[map].at(position);
  const difference = async () =>
    Math.max(...(await app.colourAt(point)).map((channel, k) => Math.abs(channel - wanted[k])));
  await expect.poll(difference, { message: `${map} ${position} at ${point}` }).toBeLessThan(5);
}

test('the canvas shows each field in the colours of its bar', async ({ app, page, hasWebGpu }) => {
  // Layers along the flow: p = 1 - x exactly, and the speed in each equals its K.
  const permeability = 'y < 0.25 ? 1 : y < 0.5 ? 10 : 100';
  await app.open({ ...UNIT_SQUARE, permeability, view: BARE });
  expect((await app.totals()).inflow).toBeCloseTo(0.25 + 2.5 + 50, 5);
  await expect(page.locator('.cells canvas')).toHaveAttribute(
    'data-renderer',
    hasWebGpu ? 'webgpu' : 'webgl2',
  );
  await expectColour(app, [0.3, 0.1], 'rock', 0);
  await expectColour(app, [0.3, 0.4], 'rock', 0.5);
  await expectColour(app, [0.3, 0.7], 'rock', 1);

  await page.getByRole('radio', { name: 'Pressure' }).check();
  await expectColour(app, [0.2, 0.4], 'water', 0.8);
  await expectColour(app, [0.7, 0.7], 'water', 0.3);
  await page.getByRole('radio', { name: 'Speed' }).check();
  await expectColour(app, [0.3, 0.4], 'inferno', 0.5);
  await page.getByRole('radio', { name: 'Mass defect' }).check();
  await expect(page.getByRole('img', { name: 'From 1e-17 to 1' })).toBeVisible();

  await page.getByRole('radio', { name: 'Permeability' }).check();
  await expectColour(app, [0.3, 0.4], 'rock', 0.5);
  // One row of pixels in the middle layer, where contours and edges are upright lines.
  const countLines = async () => {
    const [left, y] = await app.locate([0.02, 0.4]);
    const [right] = await app.locate([0.98, 0.4]);
    const { data, width } = await app.pixels();
    const top = (await page.locator('.stage').boundingBox())!.y;
    const red = (x: number) => data[4 * (Math.round(y - top) * width + x)];
    const marked = (x: number) => red(x) > COLOUR_MAPS.rock.at(0.5)[0] + 20;
    let lines = 0;
    for (let x = Math.round(left); x < right; x++) if (marked(x) && !marked(x - 1)) lines++;
    return lines;
  };
  expect(await countLines()).toBe(0);
  await page.getByRole('switch', { name: 'Pressure contours' }).check();
  await expect.poll(countLines).toBe(19);
});

test('a barrier lowers the flow while the brush is down, and is one undo step', async ({
  app,
  page,
}) => {
  await app.open({ ...UNIT_SQUARE, view: BARE });
  expect(await app.inflow()).toBeCloseTo(1, 7);
  await app.drag(WALL, { hold: true });
  await expect.poll(() => app.inflow()).toBeLessThan(0.6);
  await expectColour(app, [0.5, 0.4], 'rock', 0);
  await page.mouse.up();
  await app.solved();
  const dammed = await app.totals();
  expect(dammed.outflow).toBeCloseTo(dammed.inflow, 8);

  const undo = page.getByRole('button', { name: 'Undo' });
  await undo.click();
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);
  await expect(undo).toBeDisabled();
  await expectColour(app, [0.5, 0.4], 'rock', 0.5);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect.poll(() => app.inflow()).toBeCloseTo(dammed.inflow, 7);

  await page.keyboard.press('e');
  await page.keyboard.press(']');
  await app.drag(WALL);
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);
  await app.chooseTool('Brush');
  await page.getByRole('radio', { name: 'Channel' }).check();
  await app.drag([
    [0.1, 0.5],
    [0.9, 0.5],
  ]);
  await expect.poll(() => app.inflow()).toBeGreaterThan(1.5);
});

test('a pen paints, and the keyboard paints, pans and zooms @no-webgpu', async ({ app, page }) => {
  await app.open({ ...UNIT_SQUARE, view: BARE });
  const devtools = await page.context().newCDPSession(page);
  for (const [type, point] of [
    ['mousePressed', WALL[0]],
    ['mouseMoved', WALL[1]],
    ['mouseReleased', WALL[1]],
  ] as const) {
    const [x, y] = await app.locate(point);
    await devtools.send('Input.dispatchMouseEvent', {
      type,
      x,
      y,
      button: 'left',
      buttons: Number(type !== 'mouseReleased'),
      clickCount: 1,
      pointerType: 'pen',
    });
  }
  await expect.poll(() => app.inflow()).toBeLessThan(0.6);
  await app.runCommand('Edit', 'Remove all paint');
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);

  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await app.canvas.focus();
  await press('Enter', ...Array(8).fill('ArrowUp'));
  await expect.poll(() => app.inflow()).toBeLessThan(0.97);
  await press('Escape');
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);
  await press('Enter', ...Array(8).fill('ArrowDown'), 'Enter');
  await expect.poll(() => app.inflow()).toBeLessThan(0.97);

  const side = async () => (await app.locate([1, 0]))[0] - (await app.locate([0, 0]))[0];
  const [fitted, [x]] = [await side(), await app.locate([0, 0])];
  await press('Shift+ArrowLeft');
  expect((await app.locate([0, 0]))[0]).toBeGreaterThan(x + 20);
  await press('+', '+');
  expect(await side()).toBeCloseTo(2 * fitted, 3);
  await press('0');
  expect(await side()).toBeCloseTo(fitted, 3);
});

test('mixed cells of a section far from the origin are drawn in place @no-webgpu', async ({
  app,
}) => {
  const [x, z] = [4_500_000, 7_000_000];
  const nodes = [
    [0, 0],
    [1, 0],
    [2, 0],
    [0, 1],
    [1, 1],
    [2, 1],
  ].map(([i, k], n) => `${n + 1} ${x + i} 5 ${z + k}`);
  const cells = ['1 3 2 1 1 1 2 5 4', '2 2 2 2 2 2 3 6', '3 2 2 3 3 2 6 5'];
  const mesh = [
    '$MeshFormat',
    '2.2 0 8',
    '$EndMeshFormat',
    '$Nodes',
    6,
    ...nodes,
    '$EndNodes',
    '$Elements',
    3,
    ...cells,
    '$EndElements',
    '',
  ].join('\n');
  const permeability = { regions: { 1: 1e-18, 2: 1e-16, 3: 1e-17 } };
  await app.open(
    { ...UNIT_SQUARE, mesh: { file: 'data/section.msh' }, permeability, view: BARE },
    { files: { 'data/section.msh': mesh } },
  );
  await expectColour(app, [x + 0.2, z + 0.5], 'rock', 0);
  await expectColour(app, [x + 0.8, z + 0.3], 'rock', 0);
  await expectColour(app, [x + 1.55, z + 0.5], 'rock', 1);
  await expectColour(app, [x + 1.45, z + 0.5], 'rock', 0.5);
});
