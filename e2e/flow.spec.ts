import { join } from 'node:path';
import { loadInPage } from '../bench/gpu-browser.ts';
import type * as Checks from '../src/view/tracing/testing/particle-checks.ts';
import { fact, savedRows } from './flow-page.ts';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

/** Velocities of 4 below and 1 above, so travel times of 0.125 and 0.5, and a flow of 2.5. */
const BEDS = { ...UNIT_SQUARE, permeability: 'y < 0.5 ? 4 : 1', porosity: 0.5 };
const BARE = { arrows: false, contours: false };

test('streamlines share out the flow, follow a drag, and are saved @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...BEDS, view: BARE });
  await page.getByRole('switch', { name: 'Streamlines' }).click();
  await page.getByRole('slider', { name: 'Lines' }).fill('10');
  await expect(fact(page, 'Each line carries')).toHaveText('0.25');
  await expect(fact(page, 'Median travel time')).toHaveText('0.125');
  // The ninth line of ten lies at y = 0.625, and none at 0.75.
  const brightness = async (y: number) => (await app.colourAt([0.31, y])).reduce((a, b) => a + b);
  await expect
    .poll(async () => (await brightness(0.625)) - (await brightness(0.75)))
    .toBeGreaterThan(100);

  const rows = await savedRows(page, 'Streamlines as CSV');
  const ends = rows.filter(({ streamline }, k) => rows[k + 1]?.streamline !== streamline);
  for (const { x } of ends) expect(Number(x)).toBeCloseTo(1, 12);
  expect(ends.map(({ time }) => Number(time).toFixed(5)).sort()).toEqual([
    ...Array(8).fill('0.12500'),
    '0.50000',
    '0.50000',
  ]);

  await app.drag(
    [
      [0.5, 0.02],
      [0.5, 0.6],
    ],
    { hold: true },
  );
  await expect
    .poll(async () => Number(await fact(page, 'Each line carries').textContent()))
    .toBeLessThan(0.15);
  await page.mouse.up();
  await expectAccessible(page);
});

test('a trace, a section and the probe read the flow @no-webgpu', async ({ app, page }) => {
  await app.open({ ...BEDS, view: BARE });
  await app.chooseTool('Trace');
  await app.drag([[0.25, 0.75]]);
  const traces = page.getByRole('list', { name: 'Traces' });
  await expect(traces).toContainText(/Takes 0.125 from xmin.*Takes 0.375 to xmax/);
  await app.drag([
    [0.25, 0.75],
    [0.5, 0.25],
  ]);
  await expect(traces).toContainText(/Takes 0.0625 from xmin.*Takes 0.0625 to xmax/);

  await app.chooseTool('Section');
  await app.drag([
    [0.3, -0.03],
    [0.8, 1.03],
  ]);
  await expect(fact(page, 'Flow across')).toHaveText('2.5');
  await expect(page.getByRole('img', { name: 'Pressure along the section' })).toBeVisible();
  const profile = await savedRows(page, 'Profile as CSV');
  expect(profile.length).toBeGreaterThan(48);
  for (const { x, pressure } of profile)
    expect(Math.abs(1 - Number(x) - Number(pressure))).toBeLessThan(1 / 24);

  await expect(fact(page, 'Effective, along x')).toHaveText('2.5');
  await expect(fact(page, 'Harmonic mean')).toHaveText('1.6');
  await expect(fact(page, 'Geometric mean')).toHaveText('2');
  await expect(fact(page, 'First arrival')).toHaveText('0.125');
  await expect(fact(page, 'Pore volume over flow')).toHaveText('0.2');

  await app.chooseTool('Probe');
  await page.mouse.move(...(await app.locate([0.6, 0.2])));
  const probe = page.getByRole('status', { name: 'Probe' });
  await expect(fact(probe, 'Components')).toHaveText('(4, 0)');
  await app.canvas.focus();
  for (let k = 0; k < 12; k++) await page.keyboard.press('ArrowUp');
  await expect(fact(probe, 'Components')).toHaveText('(1, 0)');
  await expectAccessible(page);

  await app.chooseTool('Trace');
  await app.drag([[0.5, 0.25]]);
  await expect(traces).toBeHidden();
});

test('a saved view shows a capture zone, and says what wells rule out @no-webgpu', async ({
  app,
  page,
}) => {
  const name = '<b>Pump</b>';
  await app.open({
    ...UNIT_SQUARE,
    wells: [{ name, at: [0.73, 0.51], rate: -0.3 }],
    view: {
      ...BARE,
      field: 'captureZones',
      flowNet: false,
      traces: [{ at: [0.1, 0.53, 0], direction: 'forward' }],
      streamlineCount: 1e9,
    },
  });
  await expect(page.locator('.legend')).toContainText(name);
  const [inside, above, below] = [
    await app.colourAt([0.2, 0.43]),
    await app.colourAt([0.2, 0.8]),
    await app.colourAt([0.2, 0.2]),
  ];
  expect(above).toEqual(below);
  expect(inside).not.toEqual(above);

  await page.getByRole('switch', { name: 'Flow net' }).click();
  await expect(page.getByText('may jump at the pink cuts')).toBeVisible();
  await app.showPanel('Flow');
  await expect(page.getByRole('list', { name: 'Traces' })).toContainText(`to ${name}`);
  await expect(page.getByText('no effective value: wells or sources')).toBeVisible();
});

test('the flow net and the time of flight of uniform flow @no-webgpu', async ({ app, page }) => {
  await app.open({
    ...UNIT_SQUARE,
    units: 'reservoir',
    permeability: 300,
    view: { ...BARE, field: 'timeOfFlight' },
  });
  await expect(page.locator('.legend')).toContainText('day');
  const green = async (x: number, y: number) => (await app.colourAt([x, y]))[1];
  await expect
    .poll(async () => (await green(0.9, 0.51)) - (await green(0.1, 0.51)))
    .toBeGreaterThan(50);
  await page.getByRole('switch', { name: 'Flow net' }).click();
  await expect(fact(page, 'Flow tubes')).toHaveText('14');
  await app.showPanel('Flow');
  await expect(fact(page, 'Effective, along x')).toHaveText('300 mD');
});

test('particles wait under reduced motion, move when played, and idle when off', async ({
  app,
  page,
  hasWebGpu,
}) => {
  await app.open({ ...BEDS, view: { ...BARE, particles: true } });
  await page.getByRole('button', { name: 'Options of particles' }).click();
  await expect(fact(page, 'Moved on')).toHaveText(hasWebGpu ? 'WebGPU' : 'the CPU');
  /** How many frames the page asks for while the test itself waits for ten. */
  const framesAsked = () =>
    page.evaluate(async () => {
      const original = requestAnimationFrame;
      let asked = 0;
      window.requestAnimationFrame = (callback) => {
        // three keeps a loop of its own, which draws nothing.
        if (!callback.toString().includes('nodeFrame')) asked++;
        return original(callback);
      };
      for (let k = 0; k < 10; k++) await new Promise(original);
      window.requestAnimationFrame = original;
      return asked;
    });
  await expect.poll(framesAsked).toBe(0);
  const still = (await app.pixels()).data;

  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(async () => (await app.pixels()).data.equals(still)).toBe(false);
  await expect.poll(framesAsked).toBeGreaterThan(0);
  await page.getByRole('switch', { name: 'Particles' }).click();
  await expect.poll(framesAsked).toBe(0);
});

test('the particle shader agrees with the CPU, which takes over from a lost device @webgpu', async ({
  page,
}) => {
  const call = await loadInPage<typeof Checks>(
    page,
    join(import.meta.dirname, '../src/view/tracing/testing/particle-checks.ts'),
  );
  for (const count of [1, 777]) {
    const { gap, travel } = await call('particleGaps', count);
    expect(travel).toBeGreaterThan(1e-3);
    expect(gap).toBeLessThan(1e-5);
  }
  expect(await call('backendsAcrossLoss')).toEqual(['webgpu', 'cpu']);
});
