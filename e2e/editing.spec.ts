import { expect, test, UNIT_SQUARE } from './support/index.ts';

test('a click sets a boundary, and the resolution keeps a list of values in place', async ({
  app,
  page,
}) => {
  // Two columns in series: the harmonic mean of 1 and 3.
  await app.open(
    { ...UNIT_SQUARE, mesh: { grid: [4, 4] }, permeability: { file: 'k.csv' } },
    { files: { 'k.csv': '1\n1\n3\n3\n'.repeat(4) } },
  );
  expect(await app.inflow()).toBeCloseTo(1.5, 7);

  await app.chooseTool('Boundary');
  await page.mouse.click(...(await app.locate([0, 0.2])));
  const editor = page.getByRole('dialog', { name: 'Boundary xmin' });
  await editor.getByLabel('Value').fill('4');
  await page.keyboard.press('Enter');
  await expect.poll(() => app.inflow()).toBeCloseTo(6, 7);
  await editor.getByRole('radio', { name: 'Flux' }).check();
  await editor.getByLabel('Outward flux').fill('-4*y');
  await page.mouse.click(...(await app.locate([0.8, 0.9])));
  await expect(editor).toBeHidden();
  await expect.poll(() => app.inflow()).toBeCloseTo(2, 7);
  await page.getByRole('button', { name: 'xmin: u·n = -4*y' }).click();
  await editor.getByRole('radio', { name: 'Leaky' }).check();
  for (const [label, value] of [
    ['Outside', '1'],
    ['Conductance', '3'],
  ]) {
    await editor.getByLabel(label).fill(value);
    await page.keyboard.press('Enter');
  }
  await page.keyboard.press('Escape');
  await expect.poll(() => app.inflow()).toBeCloseTo(1 / (1 / 3 + 1 / 1.5), 7);

  await app.showPanel('Model');
  const mesh = page.getByRole('region', { name: 'Mesh' });
  await mesh.getByRole('slider', { name: 'Resolution' }).fill('8');
  await expect(mesh.getByText('512', { exact: true })).toBeVisible();
  await app.solved();
  expect(await app.inflow()).toBeCloseTo(1, 7);
});

test('a bad edit names its cause and is taken back @no-webgpu', async ({ app, page }) => {
  await app.open({ ...UNIT_SQUARE, permeability: 2, title: '<img src=x onerror=alert(1)>' });
  await expect(page.getByRole('banner')).toContainText('<img src=x onerror=alert(1)>');
  for (const [step, label, bad, good, message] of [
    ['Medium', 'Permeability', 'x - 0.5', '2', /positive/],
    ['Medium', 'Permeability', '2 +* y', '2', /permeability/],
    ['Domain', 'Boxes along x', '9000000', '24', /limit/],
  ] as const) {
    await app.showStep(step);
    const field = page.getByRole('textbox', { name: label, exact: true });
    await field.fill(bad);
    await field.press('Enter');
    await expect(app.notices.getByRole('alert')).toContainText(message);
    await expect(field).toHaveValue(good);
    await app.solved();
    expect(await app.inflow()).toBeCloseTo(2, 7);
    await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
  }
  await app.showStep('Medium');
  await page.getByRole('textbox', { name: 'Permeability', exact: true }).fill('3');
  await page.keyboard.press('Enter');
  await expect.poll(() => app.inflow()).toBeCloseTo(3, 7);
  await expect(app.notices.getByRole('alert')).toBeHidden();
});

test('a bad scene names its cause, and the last good one stays @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...UNIT_SQUARE, permeability: 2 });
  const faults: [object, RegExp][] = [
    [{ colour: 'red' }, /colour/],
    [{ boundary: { left: { pressure: 1 } } }, /"left".*xmin/],
    [{ permeability: -1 }, /positive/],
    [{ permeability: '1/0' }, /finite|Infinity/],
    [
      {
        permeability: [
          [1, 2],
          [2, 1],
        ],
      },
      /definite/,
    ],
    [{ permeability: { file: 'k.csv' } }, /576/],
    [{ boundary: {}, source: 1 }, /balance|steady/],
  ];
  for (const [fault, message] of faults) {
    const files = JSON.stringify(fault).includes('k.csv') && { 'k.csv': '1\n2\n3\n4\n5\n' };
    await app.drop({ 'bad.json': JSON.stringify({ ...UNIT_SQUARE, ...fault }), ...files });
    await expect(page.getByRole('alert')).toContainText(message);
    await page.keyboard.press('Escape');
    await app.solved();
    expect(await app.inflow()).toBeCloseTo(2, 7);
  }
});

test('a bad ?scene= gives way to the opening scene, and says why @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...UNIT_SQUARE, permeability: { file: 'absent.csv' } });
  await expect(app.notices).toContainText(/absent\.csv.*404/);
  await expect(page).toHaveTitle(/Buried river channels/);
});

test('a long solve draws iterates and can be cancelled, and a failure is never called converged @no-webgpu', async ({
  app,
  page,
}) => {
  // Unpreconditioned at this contrast, it would run for minutes.
  const solver = {
    method: 'hybrid',
    maxIterations: 1_000_000,
    options: { preconditioner: 'jacobi' },
  };
  const permeability = { random: { seed: 1, length: 0.004, variance: 60 } };
  await app.visit({
    ...UNIT_SQUARE,
    mesh: { grid: [256, 256] },
    permeability,
    solver,
    view: { arrows: false, contours: 'bad', camera: { zoom: -1 } },
  });
  await expect(page.getByRole('progressbar', { name: 'Solve' })).toBeVisible();
  await expect.poll(() => app.inflow()).toBeGreaterThan(0);
  await expect(app.results.getByRole('status')).toHaveText('Solving');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(app.results.getByRole('status')).toHaveText('Cancelled');

  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  await app.showPanel('Solver');
  await page.getByLabel('Iteration limit').fill('3');
  await page.keyboard.press('Enter');
  await expect(app.results.getByRole('status')).toHaveText('Not converged');
  await expect(app.notices).toContainText('iteration limit');
});
