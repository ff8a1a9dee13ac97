import { expect, test } from './support/index.ts';

const SCENE = {
  version: 1,
  mesh: { grid: [12, 12], cell: 'quadrilateral' },
  permeability: '1 + x * y',
  boundary: { xmin: { pressure: '1 + y' }, xmax: { pressure: 0 } },
  solver: { method: 'null-space' },
  view: { arrows: false, contours: false },
};

test('the tree regrows under the brush, lights its loops and balances at every step @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open(SCENE);
  await app.showPanel('View');
  await page.getByRole('switch', { name: 'Spanning tree' }).check();
  const tree = page.getByTestId('tree');
  await expect(tree).toContainText('144 arcs');

  // The tree drains each row to the nearer side, so an arc across the middle joins the two sides.
  await page.getByLabel('Tree', { exact: true }).selectOption('unweighted');
  await app.chooseTool('Light a loop');
  const row = 6.5 / 12;
  await app.drag([[0.5, row]]);
  await expect(tree).toContainText('13 arcs, and closes outside');
  const isLit = async (x: number) => {
    const [red, green, blue] = await app.colourAt([x, row]);
    return red > 240 && green < 120 && blue < 90;
  };
  await expect.poll(() => isLit(0.25)).toBe(true);

  await page.getByLabel('Tree', { exact: true }).selectOption('shortest-path');
  await app.chooseTool('Brush');
  await app.drag([
    [0.25, 0.4],
    [0.25, 0.7],
  ]);
  await app.solved();
  await expect(tree).toHaveAttribute('aria-busy', 'false');
  await expect.poll(() => isLit(0.25)).toBe(false);

  const solved = await app.inflow();
  await app.showPanel('Solver');
  const section = page.getByText('Iterates on a spanning tree');
  await section.click();
  const iterates = page.getByTestId('tree-iterates');
  const inflows = new Set([solved]);
  for (const step of [4, 5]) {
    await iterates.getByRole('button', { name: 'Next step' }).click();
    await expect(app.results).toContainText(`Null-space step ${step}`);
    const { inflow, outflow } = await app.totals();
    expect(outflow / inflow).toBeCloseTo(1, 12);
    expect(Number(await page.getByTestId('tree-defect').getAttribute('value'))).toBeLessThan(1e-13);
    inflows.add(inflow);
  }
  expect(inflows.size).toBe(3);
  await section.click();
  await expect.poll(() => app.inflow()).toBe(solved);
});
