import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { App } from './app.ts';

export { App, expect };

/** `app` drives the page. A test fails if the page throws. */
export const test = base.extend<{ app: App; hasWebGpu: boolean }>({
  app: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    await use(new App(page));
    expect(errors).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  hasWebGpu: ({}, use, { project }) => use(project.name === 'with-gpu'),
});

/** A unit square of unit permeability with a unit pressure drop, which passes a flow of 1. */
export const UNIT_SQUARE = {
  version: 1,
  mesh: { grid: [24, 24] },
  permeability: 1,
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};

/** Fails on any finding of axe that is serious or critical. */
export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const findings = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  expect(findings).toEqual([]);
}
