import { expect, type Locator, type Page } from '@playwright/test';
import type { Point } from '../../src/view/projection.ts';
import type { App } from './app.ts';

export const MARKUP = '<img src=x onerror=alert(1)>';

/** Short names for what the modelling journeys do again and again. */
export function modeller(app: App) {
  const { page } = app;
  const named =
    (role: Parameters<Page['getByRole']>[0]) =>
    (name: string | RegExp, within: Page | Locator = page) =>
      within.getByRole(role, { name, exact: true });
  const [button, radio, field] = [named('button'), named('radio'), named('textbox')];
  return {
    button,
    radio,
    field,
    group: named('group'),
    toggle: named('switch'),
    select: named('combobox'),
    slider: named('slider'),
    async type(name: string, text: string, within?: Locator) {
      await field(name, within).fill(text);
      await page.keyboard.press('Enter');
    },
    /** Chooses a tool, and waits for its code. */
    async take(tool: string) {
      await app.chooseTool(tool);
      await expect(named('group')(`${tool} options`)).toBeVisible();
    },
    click: async (point: Point) => page.mouse.click(...(await app.locate(point))),
    tap: async (point: Point) => page.touchscreen.tap(...(await app.locate(point))),
    undo: () => button('Undo').click(),
    async expectInflow(flow: number, digits = 6) {
      await expect.poll(() => app.inflow()).toBeCloseTo(flow, digits);
    },
    /** Waits for the solve that `edit` causes, which must change the flow, and returns that. */
    async flowAfter(edit: () => Promise<unknown>) {
      await app.solved();
      const before = await app.inflow();
      await edit();
      await expect.poll(() => app.inflow()).not.toBeCloseTo(before, 5);
      await app.solved();
      return app.inflow();
    },
    expectCells: (count: string) =>
      expect(page.getByRole('region', { name: 'Mesh' }).getByRole('definition')).toHaveText(count),
  };
}
