import { expect, test, UNIT_SQUARE } from './support/index.ts';
import { paintAndCompare, totalsOf } from './support/physics.ts';

const AQUIFER = { ...UNIT_SQUARE, mesh: { grid: [20, 20], cell: 'quadrilateral' } };

const PLUME = {
  ...AQUIFER,
  physics: 'transport',
  coefficients: { velocity: 'darcy', diffusivity: 0.02, release: 'hypot(x - 0.2, y - 0.5) < 0.1' },
};

test('a painted source adds to the plume, and painted gravel flushes it @no-webgpu', async ({
  app,
}) => {
  const source = await paintAndCompare(
    app,
    PLUME,
    [
      [0.3, 0.8],
      [0.5, 0.8],
    ],
    { coefficient: 'Solute source' },
  );
  expect(source.after['Solute held']).toBeGreaterThan(source.before['Solute held']);

  const rock = await paintAndCompare(
    app,
    PLUME,
    [
      [0.02, 0.5],
      [0.98, 0.5],
    ],
    { coefficient: 'Permeability', value: 100 },
  );
  expect(rock.after['Solute held']).toBeLessThan(rock.before['Solute held'] / 2);
});

test('a Darcy scene gets a plume at once, and a region becomes a membrane @no-webgpu', async ({
  app,
  page,
}) => {
  const box = (low: number, high: number) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ];
  const regions = [{ name: 'lens', outline: box(0.4, 0.8) }];
  await app.open({ ...AQUIFER, mesh: { outline: box(0, 1), regions, cellSize: 0.08 } });
  await app.showStep('Drive');
  await page.getByLabel('Physics', { exact: true }).selectOption('transport');
  const held = async () => (await totalsOf(app))['Solute held'];
  await expect.poll(held).toBeGreaterThan(0);
  const before = await held();

  await page.getByLabel('Add a membrane').selectOption('lens');
  await expect.poll(held).not.toBe(before);
  const partition = page.getByRole('group', { name: 'Interface lens' }).getByLabel('Partition κ');
  await partition.fill('-1');
  await partition.press('Enter');
  await expect(app.notices).toContainText('interfaces.lens.partition');
});
