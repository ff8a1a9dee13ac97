import { readFileSync } from 'node:fs';
import { expect, type Locator, type Page } from '@playwright/test';
import type { App } from './app.ts';

export const MARKUP = '<img src=x onerror="window.ran=1"></title><script>window.ran=1</script>&';

/** Four beds in series, whose K comes from a file. They pass a flow of 2. */
export const BEDS = {
  version: 1,
  title: 'Beds',
  mesh: { grid: [16, 16], cell: 'quadrilateral' },
  permeability: { file: 'data/k.csv', grid: [4, 1] },
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};
export const BED_FILES = { 'data/k.csv': '1\n2\n4\n4\n' };

/** Paints part of a barrier across the unit square at `x`, and gives the flow that is left. */
export async function paintBarrier(app: App, x = 0.5): Promise<number> {
  const before = await app.inflow();
  await app.drag(
    [
      [x, 0.1],
      [x, 0.7],
    ],
    { steps: 1 },
  );
  await expect.poll(() => app.inflow()).toBeLessThan(0.99 * before);
  await app.solved();
  return app.inflow();
}

export async function expectFlow(app: App, flow: number): Promise<void> {
  await expect.poll(() => app.inflow()).toBeCloseTo(flow, 6);
  await app.solved();
}

export async function autosaved(page: Page): Promise<void> {
  await expect(page.locator('[data-autosave]')).toHaveAttribute('data-autosave', 'saved');
}

/** All that the autosave holds. */
export function stored(page: Page): Promise<unknown[]> {
  return page.evaluate(
    () =>
      new Promise<unknown[]>((resolve) => {
        const opening = indexedDB.open('darcylab');
        opening.onsuccess = () => {
          const all = opening.result.transaction('autosave').objectStore('autosave').getAll();
          all.onsuccess = () => resolve(all.result);
          opening.result.close();
        };
      }),
  );
}

/** The file that a click, or another action, hands to the browser. */
export async function downloaded(page: Page, action: Locator | (() => Promise<unknown>)) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    typeof action === 'function' ? action() : action.click(),
  ]);
  const path = await download.path();
  return { name: download.suggestedFilename(), path, bytes: readFileSync(path) };
}
