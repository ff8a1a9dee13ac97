import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { MARKUP, modeller } from './support/modelling.ts';

/** A 2 by 1 rectangle in two triangles, with its short sides named. */
const GMSH = [
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
  '$PhysicalNames\n2\n1 1 "inlet"\n1 2 "outlet"\n$EndPhysicalNames',
  '$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 1 0\n4 0 1 0\n$EndNodes',
  '$Elements\n4\n1 1 2 1 1 4 1\n2 1 2 2 2 2 3\n3 2 2 3 3 1 2 3\n4 2 2 3 3 1 3 4\n$EndElements\n',
].join('\n');

test.describe('@no-webgpu', () => {
  test('a new scene is drawn, given a region and a hole, and mended', async ({ app, page }) => {
    const { button, radio, select, type, click, undo, expectInflow, flowAfter } = modeller(app);
    await app.open(UNIT_SQUARE);
    await app.runCommand('File', 'New scene…');
    await select('Domain').selectOption('drawn');
    await expectAccessible(page);
    await button('Create').click();
    await expect(button('Finish')).toBeVisible();
    await expectInflow((10 * 2 * 500) / 800);

    // Clockwise, and beside the grid's points. The two heads go to the new ends.
    // prettier-ignore
    for (const corner of [[102, 98], [99, 302], [601, 298], [598, 101], [102, 98]] as const) await click(corner);
    await expectInflow((10 * 2 * 200) / 500);
    await type('Cell size', '25');

    await radio('Region').check();
    await app.drag([
      [200, 100],
      [300, 300],
    ]);
    const inSeries = (k: number) => (2 * 200) / (400 / 10 + 100 / k);
    await expectInflow(inSeries(0.1));
    await type('Conductivity', '5');
    await expectInflow(inSeries(5));
    await type('Name', MARKUP);
    await expect(button(`${MARKUP} 4 corners`)).toBeVisible();
    await expectAccessible(page);

    await radio('Hole').check();
    const holed = await flowAfter(() =>
      app.drag([
        [400, 160],
        [500, 240],
      ]),
    );
    expect(holed).toBeLessThan(inSeries(5));
    await app.drag([
      [500, 240],
      [360, 200],
    ]);
    await expect(app.notices).toContainText('Hole 1 crosses itself');
    await expectInflow(holed);
    // The refused corner is still where it was dropped.
    await flowAfter(() =>
      app.drag([
        [360, 200],
        [560, 240],
      ]),
    );
    await expect(app.notices).not.toContainText('crosses');
    await undo();
    await expectInflow(holed);
    await undo();
    await expectInflow(inSeries(5));
  });

  test('a refused drawing outlasts a reload, until it is discarded', async ({ app, page }) => {
    const { button, take, flowAfter } = modeller(app);
    // prettier-ignore
    const outline = [[0, 0], [1, 0], [1, 1], [0, 1]];
    await app.open({ ...UNIT_SQUARE, mesh: { outline, cellSize: 0.1 } });
    await take('Draw');
    // prettier-ignore
    await app.drag([[0.5, 1], [1.2, 0.5]]);
    await expect(app.notices).toContainText('crosses itself');
    await page.reload();
    await expect(app.notices).toContainText('crosses itself');
    await expect(page.getByRole('group', { name: 'Draw options' })).toBeVisible();
    // prettier-ignore
    expect(await flowAfter(() => app.drag([[1.2, 0.5], [0.5, 0.5]]))).toBeLessThan(0.75);
    // prettier-ignore
    await app.drag([[0.5, 0.5], [1.2, 0.5]]);
    await button('Discard the change').click();
    expect(await page.evaluate(() => sessionStorage.getItem('darcylab.drawing'))).toBeNull();
  });

  test('corners are inserted, typed and deleted, and the conditions follow', async ({
    app,
    page,
  }) => {
    const { button, type, take, click, expectInflow, flowAfter } = modeller(app);
    // prettier-ignore
    const outline = [[0, 0], [1, 0], [1, 1], [0, 1]];
    await app.open({ ...UNIT_SQUARE, mesh: { outline, cellSize: 0.1 } });
    await take('Draw');
    const notched = await flowAfter(() =>
      app.drag([
        [0.5, 1],
        [0.5, 0.5],
      ]),
    );
    expect(notched).toBeLessThan(0.75);
    await app.canvas.press('Delete');
    await expectInflow(1);

    await click([1, 1]);
    await flowAfter(() => type('Corner x', '2'));
    await expect(page.getByLabel('right: p = 0')).toBeAttached();
    await click([1, 0]);
    await type('Corner x', '2');
    await expectInflow(0.5);
    await expect(button('Delete the corner')).toBeEnabled();
  });

  test('a grid takes every shape, is refined, and is extruded and flattened', async ({ app }) => {
    const { button, radio, group, toggle, select, slider, type, click, undo, ...check } =
      modeller(app);
    // prettier-ignore
    const boundary = { inlet: { along: [[0, 0], [0, 1]], pressure: 1 }, xmax: { pressure: 0 } };
    await app.open({ ...UNIT_SQUARE, mesh: { grid: [4, 4] }, permeability: [2, 5], boundary });
    await app.showStep('Domain');
    await select('Diagonal').selectOption('crisscross');
    await check.expectCells('64');
    await button('Grading and jitter').click();
    await type('Grading x', '3');
    await slider('Jitter').fill('0.2');
    await slider('Refine all').fill('1');
    await check.expectCells('256');
    await type('Size x', '2');
    await check.expectInflow(1);

    await button('Refine where I click').click();
    await expect(group('Refine options')).toBeVisible();
    await click([1, 0.5]);
    await expect(button('Refine where I click (1)')).toBeVisible();
    await expect(app.page.getByRole('region', { name: 'Mesh' })).not.toContainText('256');
    await undo();
    await check.expectCells('256');

    await toggle('Extrude to 3D').check();
    await type('Height', '3');
    await check.expectCells('1,024');
    await check.expectInflow(3);
    await slider('Refine all').fill('0');
    await select('Shape').selectOption('tetrahedron');
    await check.expectCells('384');
    await select('Shape').selectOption('quadrilateral');
    await check.expectCells('16');
    await radio('Drawn').click();
    await expect(button('Draw a hole')).toBeVisible();
    await check.expectInflow(1);
  });

  test('a mesh is imported, and then becomes a drawing', async ({ app, page }) => {
    const { button, radio, expectCells, expectInflow } = modeller(app);
    await app.open(UNIT_SQUARE);
    await app.showStep('Domain');
    await radio('Imported').check();
    const chooser = page.waitForEvent('filechooser');
    await button('Choose a mesh file…').click();
    const file = { name: 'strip.msh', mimeType: 'text/plain', buffer: Buffer.from(GMSH) };
    await (await chooser).setFiles(file);
    await button('Open').click();
    await expectCells('2');
    await expectInflow(0.5);
    await radio('Drawn').click();
    await expect(button('Outline 4 corners')).toBeVisible();
    await app.solved();
    await expectInflow(0.5);
  });
});
