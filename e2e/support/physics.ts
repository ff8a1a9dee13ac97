import { expect } from '@playwright/test';
import type { Point } from '../../src/view/projection.ts';
import type { App } from './app.ts';

export interface PaintOptions {
  /** The label of the coefficient; the brush's first by default. */
  coefficient?: string;
  /** The brush's own by default. */
  value?: number;
}

/** The totals of the summary, by label, in full precision. */
export async function totalsOf(app: App): Promise<Record<string, number>> {
  const entries = await app.page
    .locator('.totals data')
    .evaluateAll((cells) =>
      cells.map((cell) => [cell.getAttribute('data-testid'), Number(cell.getAttribute('value'))]),
    );
  return Object.fromEntries(entries);
}

/**
 * Opens a plane scene of any physics and paints along `path`. It checks that the answer changes,
 * and that undo brings it back, and returns the totals so that a test can say which way they moved.
 */
export async function paintAndCompare(
  app: App,
  scene: object,
  path: Point[],
  { coefficient, value }: PaintOptions = {},
): Promise<Record<'before' | 'after', Record<string, number>>> {
  const { page } = app;
  await app.open(scene);
  const before = await totalsOf(app);
  const changed = async (): Promise<boolean> =>
    Object.entries(await totalsOf(app)).some(
      ([name, total]) => Math.abs(total - before[name]) > 1e-6 * Math.abs(before[name]),
    );
  await app.chooseTool('Brush');
  if (coefficient)
    await page.getByLabel('Coefficient to paint').selectOption({ label: coefficient });
  if (value !== undefined) {
    const field = page.getByLabel(/^(Value|Permeability) to paint/);
    await field.fill(String(value));
    await field.press('Enter');
  }
  await app.drag(path, { steps: 2 });
  await expect.poll(changed, { timeout: 120_000 }).toBe(true);
  await app.solved();
  await expect(app.results).toContainText('Converged');
  const after = await totalsOf(app);

  await app.runCommand('Edit', /^Undo/);
  await expect.poll(changed, { timeout: 120_000 }).toBe(false);
  return { before, after };
}
