import type { Page } from '@playwright/test';
import { erfc } from '../src/expression/erfc.ts';
import { expect, test } from './support/index.ts';

const STRIP = {
  version: 1,
  mesh: { grid: [20, 10], size: [20, 10], cell: 'quadrilateral' },
  permeability: 1,
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  view: { arrows: false, contours: false },
};

const reading = async (page: Page, name: string) =>
  Number(await page.getByTestId(name).getAttribute('value'));

test('a scene is made transient, played, plotted and cured @no-webgpu', async ({ app, page }) => {
  const enter = async (label: string, value: string) => {
    await page.getByRole('textbox', { name: label, exact: true }).fill(value);
    await page.keyboard.press('Enter');
  };
  const time = page.getByTestId('Time');
  await app.open(STRIP);
  await app.showStep('Drive');
  await page.getByRole('switch', { name: 'Transient flow' }).click();
  await expect(time).toHaveAttribute('value', '100');
  await enter('Step', '0.25');
  await enter('End', '5');
  await expect(time).toHaveAttribute('value', '5');
  await app.solved();

  await page.getByRole('button', { name: 'Plot against time' }).click();
  await page.getByRole('button', { name: 'Pick by clicking' }).click();
  await page.mouse.click(...(await app.locate([2.5, 5.5])));
  const watched = () => reading(page, 'Watched pressure');
  await expect.poll(watched).toBeCloseTo(erfc(2.5 / (2 * Math.sqrt(5))), 1);

  // The totals, the plot and the picture follow the slider, and the colour bar holds still.
  const [late, lateColour] = [await app.inflow(), await app.colourAt([3.5, 2.5])];
  const legend = await page.locator('.legend').innerText();
  await page.getByRole('slider', { name: 'Time' }).fill('4');
  await expect(time).toHaveAttribute('value', '1');
  await expect.poll(watched).toBeCloseTo(erfc(2.5 / 2), 1);
  expect((await app.inflow()) / late).toBeGreaterThan(2);
  await expect.poll(() => app.colourAt([3.5, 2.5])).not.toEqual(lateColour);
  expect(await page.locator('.legend').innerText()).toBe(legend);

  await app.showPanel('Flow');
  await expect(page.getByText('the flow is transient')).toBeVisible();
  await app.showStep('Drive');

  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await expect.poll(() => reading(page, 'Time')).toBeGreaterThan(1);
  await page.getByRole('slider', { name: 'Time' }).fill('20');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();

  await enter('End', '0.05');
  const isRed = async () => {
    const [red, green] = await app.colourAt([1.5, 2.5]);
    return red > 150 && red > 1.8 * green;
  };
  await expect(page.getByText('The ripple gauge is 3.33')).toBeVisible();
  await expect.poll(isRed).toBe(true);
  await page.getByRole('button', { name: 'Refine', exact: true }).click();
  await expect(page.getByText('The ripple gauge')).toBeHidden();
  await expect.poll(isRed).toBe(false);

  await page.getByRole('switch', { name: 'Transient flow' }).click();
  await expect(time).toBeHidden();
  await expect.poll(() => app.inflow()).toBeCloseTo(0.5, 6);
});

test('every step runs on WebGPU, to the answer of the CPU @webgpu', async ({ app, page }) => {
  const { solveScene } = await import('../src/index.ts');
  const scene = {
    ...STRIP,
    mesh: { grid: [24, 12], size: [20, 10] },
    permeability: 'exp(2*sin(x)*cos(y))',
    time: { step: 1, end: 3 },
  };
  await app.open(scene, { backend: 'webgpu' });
  const onCpu = await solveScene({ ...scene, version: 1 });
  expect((await app.inflow()) / onCpu.inflow).toBeCloseTo(1, 6);
  await app.showPanel('Solver');
  await expect(page.getByText(/^(\d+) \(\1 on WebGPU\)$/)).toBeVisible();
});
