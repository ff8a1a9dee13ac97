import { expect, expectAccessible, test } from './support/index.ts';

const SCENE = {
  version: 1,
  mesh: { grid: [16, 16], cell: 'triangle' },
  permeability: 'exp(2*sin(7*x)*cos(5*y))',
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};

/** Second differences, on which plain conjugate gradients needs about `size` steps. */
function chain(size: number): string {
  const rows = Array.from(
    { length: size },
    (_, k) => `${k + 1} ${k + 1} 2\n${k > 0 ? `${k + 1} ${k} -1\n` : ''}`,
  );
  return `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${2 * size - 1}\n${rows.join('')}`;
}

test('solvers race on the scene and on a dropped matrix', async ({ app, page }, { project }) => {
  const row = (solver: string) =>
    page.getByRole('row').filter({ has: page.getByRole('cell', { name: solver, exact: true }) });
  const figure = async (solver: string, column: number) =>
    Number(await row(solver).getByRole('cell').nth(column).textContent());
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const status = page.locator('.race').getByRole('status');

  await app.open(SCENE);
  await app.runCommand('Explore', 'Race of solvers');
  await page.locator('.race').getByLabel('Preconditioner').selectOption('emf');
  await press('Add to the race');
  await press('Start the race');
  await expect(status).toHaveText('Done');
  await expect(row('cg+emf')).toContainText('converged');
  expect(await figure('cg+multigrid', 2)).toBeLessThan(await figure('cg+ic', 2));
  expect(await figure('cg+ic', 2)).toBeLessThan(await figure('cg+jacobi', 2));
  const onDevice = 'cg+multigrid,backend=webgpu';
  if (project.name === 'with-gpu') {
    await expect(row(onDevice)).toContainText('converged');
    expect(await figure(onDevice, 7)).toBeLessThan(1e-6);
  } else {
    await expect(row(onDevice)).toHaveCount(0);
  }
  await expect(page.getByRole('img', { name: 'True error' }).locator('canvas')).toBeVisible();
  await expectAccessible(page);

  await app.drop({ 'chain.mtx': chain(100_000) });
  await expect(page.getByText('chain.mtx: 100,000 unknowns')).toBeVisible();
  await expect(page.getByText(/"emf" does not fit: it needs element matrices/)).toBeVisible();
  for (const quick of ['cg+multigrid', 'refinement+direct', 'cg+mic', 'cg+ic'])
    await press(`Remove ${quick}`);
  if (project.name === 'with-gpu') await press(`Remove ${onDevice}`);
  await page.getByLabel('Iteration limit').fill('1000000');
  await press('Start the race');
  await expect(row('cg+jacobi')).toContainText('running');
  await press('Cancel');
  await expect(status).toHaveText('Cancelled');
  await expect(row('cg+jacobi')).toContainText('stopped');
});
