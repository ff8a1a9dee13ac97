import { expect, test, UNIT_SQUARE } from './support/index.ts';

test('MHM solves on workers, and a dab redoes one macro cell @no-webgpu', async ({ app, page }) => {
  await app.open({
    ...UNIT_SQUARE,
    mesh: { grid: [32, 32], cell: 'quadrilateral' },
    solver: { method: 'mhm-rt0', options: { boxes: 2, workers: 2 } },
  });
  await app.showPanel('Solver');
  await expect(page.getByTestId('workers')).toHaveText('2');
  await expect(page.getByTestId('localSolves')).toHaveText('4');
  expect(await app.inflow()).toBeCloseTo(1, 4);

  await app.chooseTool('Brush');
  await app.drag(
    [
      [0.24, 0.25],
      [0.26, 0.25],
    ],
    { steps: 1 },
  );
  await expect.poll(() => app.inflow()).not.toBeCloseTo(1, 3);
  await app.solved();
  await expect(page.getByTestId('localSolves')).toHaveText(/^[01]$/);
});
