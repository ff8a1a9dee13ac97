import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { paintAndCompare, totalsOf } from './support/physics.ts';

/** Poiseuille flow: u = 6 y (1 - y), so the flow is 1. */
const CHANNEL = {
  version: 1,
  physics: 'stokes',
  mesh: { grid: [2, 1] },
  conditions: { xmin: { pressure: 12 }, xmax: { pressure: 0 } },
  view: { arrows: false, contours: false, colourMap: 'grey', range: [0, 1.5] },
};

test('choosing a physics solves at once, hides what is Darcy’s, and is undone @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open({ ...UNIT_SQUARE, mesh: { grid: [4, 4] } });
  await app.showStep('Drive');
  await page.getByLabel('Physics', { exact: true }).selectOption('stokes');
  await expect.poll(async () => (await totalsOf(app)).Dissipation).toBeCloseTo(1 / 12, 8);
  await expect(page.getByRole('tab', { name: 'Inspect' })).toHaveCount(0);
  await expect(page.getByRole('region', { name: 'Wells' })).toHaveCount(0);

  // The dissipation is the flow times the drop. Half a channel twice as wide carries four times as much.
  await page.getByRole('button', { name: /^ymax:/ }).click();
  await page.getByLabel('Condition on ymax').selectOption('slip');
  await expect.poll(async () => (await totalsOf(app)).Dissipation).toBeCloseTo(1 / 3, 8);
  await page.keyboard.press('Escape');
  await expectAccessible(page);

  const viscosity = page.getByRole('textbox', { name: 'Viscosity' });
  await app.showStep('Medium');
  await viscosity.fill('-1');
  await viscosity.press('Enter');
  await expect(app.notices).toContainText('coefficients.viscosity: Viscosity is -1 in cell 1');

  for (let step = 0; step < 2; step++) await app.runCommand('Edit', /^Undo/);
  await expect.poll(async () => (await totalsOf(app))['Flow in']).toBeCloseTo(1, 7);
});

test('a field is drawn and probed at its own degree inside a cell', async ({ app, page }) => {
  await app.open(CHANNEL);
  await app.chooseTool('Probe');
  for (const y of [0.1, 0.3, 0.5]) {
    const grey = 0x16 + (0xf6 - 0x16) * 4 * y * (1 - y);
    await expect
      .poll(async () => Math.abs((await app.colourAt([0.3, y]))[0] - grey))
      .toBeLessThan(8);
  }
  await page.mouse.move(...(await app.locate([0.3, 0.5])));
  await expect(page.getByRole('status', { name: 'Probe' })).toContainText('(1.5, 0)');
});

test('the brush paints the coefficient that is chosen @no-webgpu', async ({ app }) => {
  const scene = { ...CHANNEL, mesh: { grid: [8, 8] } };
  const { before, after } = await paintAndCompare(
    app,
    scene,
    [
      [0.3, 0.08],
      [0.7, 0.08],
    ],
    { coefficient: 'Viscosity', value: 50 },
  );
  expect(after.Dissipation).toBeLessThan(before.Dissipation);
});

test('a wave holds still for reduced motion until it is played @no-webgpu', async ({
  app,
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await app.open({
    version: 1,
    physics: 'helmholtz',
    mesh: { grid: [6, 6] },
    coefficients: { incident: 1 },
    solver: { method: 'conforming' },
  });
  // Red is a crest and blue a trough.
  const redness = async () => {
    const [red, , blue] = await app.colourAt([0.5, 0.4]);
    return Math.sign(red - blue);
  };
  const play = page.getByRole('button', { name: 'Play the wave' });
  await play.waitFor();
  await expect(page.getByRole('group', { name: 'Wave' })).toContainText('0°');
  const first = await redness();
  await play.click();
  await expect.poll(redness, { intervals: [100] }).toBe(-first);
});
