import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';

const ROCK = { ...UNIT_SQUARE, mesh: { grid: [10, 10] }, permeability: 1 };

test('a fracture is drawn, dragged, blocked and deleted @no-webgpu', async ({ app, page }) => {
  await app.open(ROCK);
  await app.runCommand('Edit', /Draw a fracture/);
  await expect(page.getByRole('radio', { name: 'Conduit' })).toBeChecked();
  await app.drag([
    [0, 0.45],
    [1, 0.45],
  ]);
  await expect.poll(() => app.inflow()).toBeCloseTo(11, 1);
  await expect(
    page.getByRole('group', { name: 'Colours of the fractures' }).getByRole('img'),
  ).toBeVisible();

  await app.drag([
    [1, 0.45],
    [0.45, 1],
  ]);
  await app.drag([
    [0, 0.45],
    [0.45, 0],
  ]);
  await page.getByRole('radio', { name: 'Barrier' }).check();
  await expect.poll(() => app.inflow()).toBeCloseTo(1 / 11, 2);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Delete fracture 1' }).click();
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 3);
});

test("a table's fractures become drawn ones, in one undo step @no-webgpu", async ({
  app,
  page,
}) => {
  const sets = [{ file: 'joints.csv', aperture: 1e-3, permeability: 1e4 }];
  const files = { 'joints.csv': btoa('0,0.25,1,0.25\n0,0.65,1,0.65\n') };
  await app.open({ ...ROCK, files, fractures: { sets } });
  await app.showStep('Medium');
  await page.getByRole('button', { name: /joints\.csv/ }).click();
  await page.getByRole('button', { name: 'Turn into drawn fractures' }).click();
  await expect(page.getByRole('button', { name: /^fracture 2/ })).toBeVisible();
  await expect(page.getByRole('radio', { name: 'Conduit' })).toBeChecked();
  await app.solved();
  expect(await app.inflow()).toBeCloseTo(21, 1);

  await app.drag([
    [1, 0.65],
    [0.5, 0.65],
  ]);
  await expect.poll(() => app.inflow()).toBeLessThan(15);
  await page.getByRole('button', { name: 'Undo' }).click();
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByRole('button', { name: /joints\.csv/ })).toBeVisible();
  await expect.poll(() => app.inflow()).toBeCloseTo(21, 1);
});

test('a dropped table of polygons is shown inside a solid @no-webgpu', async ({ app, page }) => {
  await app.open(ROCK);
  await app.drop({ 'planes.csv': '0,0,0,1,1,1\n0,0,0.5,1,0,0.5,1,1,0.5,0,1,0.5\n' });
  await expect(page.getByRole('dialog')).toContainText('1 polygon');
  await page.getByRole('dialog').getByRole('button', { name: 'Open', exact: true }).click();
  await expect.poll(() => app.inflow()).toBeCloseTo(21, 1);
  const middle = async () => {
    const { data, width, height } = await app.pixels();
    return [...data.subarray(4 * (width * (height >> 1) + (width >> 1))).subarray(0, 3)];
  };
  // An even flow is the middle of Inferno, which is red where the rock is green.
  await expect
    .poll(async () => (await middle()).reduce((red, value, k) => (k === 1 ? red - value : red)))
    .toBeGreaterThan(40);
});

test('rock and fractures are solved on WebGPU @webgpu', async ({ app, page }) => {
  const sets = [
    {
      line: [
        [0, 0.45],
        [1, 0.45],
      ],
      aperture: 1e-3,
      permeability: 1e4,
    },
  ];
  await app.open({ ...ROCK, mesh: { grid: [24, 24] }, fractures: { sets } }, { backend: 'webgpu' });
  await expect(page.getByRole('button', { name: 'Back end' })).toHaveText(/WebGPU/);
  expect(await app.inflow()).toBeCloseTo(11, 2);
});

test('a thousand fractures show their progress and can be stopped @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...ROCK, mesh: { grid: [300, 300] } });
  await app.showStep('Medium');
  await page.getByRole('button', { name: 'Many at random' }).click();
  await page.getByRole('textbox', { name: 'Fractures' }).fill('1000');
  await page.getByRole('button', { name: 'Scatter them' }).click();
  await page.locator('.solve-progress').getByRole('button').click();
  await expect(page.locator('.stage')).toHaveAttribute('data-status', 'cancelled');
});
