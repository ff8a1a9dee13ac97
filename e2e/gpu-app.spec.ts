import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

const { DARCYLAB_DATA = '', DARCYLAB_FULL } = process.env;
const CASES = join(DARCYLAB_DATA, 'cases');
const names = DARCYLAB_DATA ? readdirSync(CASES).filter((name) => name.endsWith('.json')) : [];

const badge = (page: Page) => page.getByRole('button', { name: /^Back end:/ });

/** On stretched boxes a little water runs the wrong way, and the page's total counts that too. */
function backflow(name: string): number {
  const command = ['dist/node/cli.js', 'solve', join(CASES, name), '--json'];
  const summary = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
  return summary.outflow - summary.flow.xmax;
}

test.describe('reference cases through the app @webgpu', () => {
  test('there are some', () => {
    test.skip(!DARCYLAB_DATA, 'DARCYLAB_DATA is not set');
    expect(names.length).toBeGreaterThan(10);
  });

  for (const name of names) {
    test(name, async ({ app, page }) => {
      const whole = name === 'spe10-whole.json';
      test.skip(whole && !DARCYLAB_FULL, 'DARCYLAB_FULL is not set');
      const timeout = whole ? 3_600_000 : 300_000;
      test.setTimeout(timeout);
      const table = readFileSync(join(CASES, 'README.md'), 'utf8').split('\n');
      const row = table.find((line) => line.startsWith(`| \`${name}\``))!;
      const [flow, mean] = row.split('|').slice(3, 5).map(Number);

      await page.route('**/public-data/**', (route) =>
        route.fulfill({
          path: join(DARCYLAB_DATA, route.request().url().split('/public-data/')[1]),
        }),
      );
      await page.goto(`./?backend=webgpu&scene=public-data/cases/${name}`);
      await expect(app.results).toHaveAttribute('data-verdict', /converged|failed/, { timeout });
      await expect(app.results).toHaveAttribute('data-verdict', 'converged');

      const tolerance = whole ? 1e-5 : 1e-6;
      const outflow = flow + (whole ? backflow(name) : 0);
      expect(Math.abs((await app.totals()).outflow / outflow - 1)).toBeLessThan(tolerance);
      await app.showPanel('Solver');
      const shownMean = await page.getByTestId('Mean pressure').getAttribute('value');
      expect(Math.abs(Number(shownMean) - mean)).toBeLessThan(tolerance);

      await expect(page.getByText(/\(\d+ on WebGPU\)/)).toBeVisible();
      if (/1e-?12/.test(name) && (await badge(page).innerText()) === 'CPU') {
        await expect(app.notices).toContainText('Moved from WebGPU to the CPU');
      } else {
        await expect(badge(page)).toHaveText('WebGPU');
      }
    });
  }
});

test.describe('the Benchmark page', () => {
  test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

  test.beforeEach(async ({ app, page }) => {
    await app.open(UNIT_SQUARE);
    await app.runCommand('Help', 'Benchmark this device');
    await page.getByText('Small', { exact: true }).click();
    await page.getByRole('button', { name: 'Run benchmark' }).click();
  });

  const finished = (page: Page) =>
    expect(page.getByText('Finished.')).toBeVisible({ timeout: 240_000 });
  const rowsOf = (page: Page, name: string) =>
    page.getByRole('table', { name }).locator('tbody tr');

  test('measures, owns up to a software adapter, and copies as Markdown @webgpu', async ({
    page,
  }) => {
    await finished(page);
    await expect(page.getByText('This is a software adapter')).toBeVisible();
    await expect(rowsOf(page, 'Kernels')).toHaveCount(11);
    await expect(rowsOf(page, 'One iteration')).toHaveCount(2);
    await expect(rowsOf(page, 'Full solves')).toHaveText(
      Array(3).fill(/iterations.*iterations.*×/),
    );
    await expectAccessible(page);

    await page.getByRole('button', { name: 'Copy as Markdown' }).click();
    await expect(page.getByText('on the clipboard')).toBeVisible();
    const markdown = await page.evaluate(() => navigator.clipboard.readText());
    expect(markdown).toContain('> This is a software adapter');
    expect(markdown).toMatch(/^\| Sparse product \| 1 \| [\d.]+ .?s \| .* \| \d+% \|$/m);
    expect(markdown).not.toMatch(/NaN|undefined|Infinity/);
  });

  test('cancelling ends its worker @webgpu', async ({ page }) => {
    const workers = () => page.workers().filter((worker) => worker.url().includes('benchmark'));
    await expect.poll(() => workers().length).toBe(1);
    await page.getByRole('button', { name: 'Cancel', exact: true }).click();
    await expect(page.getByText('Cancelled.')).toBeVisible();
    await expect.poll(() => workers().length).toBe(0);
    await expect(page.getByRole('button', { name: 'Run benchmark' })).toBeEnabled();
  });

  test('without WebGPU, says so and measures the CPU @no-webgpu', async ({ page }) => {
    await finished(page);
    await expect(page.getByText(/WebGPU is not available.*Only the CPU is measured/)).toBeVisible();
    await expect(page.getByRole('table')).toHaveCount(1);
    await expect(rowsOf(page, 'Full solves')).toHaveCount(3);
  });
});
