import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { MARKUP, modeller } from './support/modelling.ts';

test.describe('@no-webgpu', () => {
  test('a well is placed, dragged live, and held at a head', async ({ app, page }) => {
    const { button, radio, group, field, type, take, click, undo, expectInflow } = modeller(app);
    const mesh = { grid: [24, 24], size: [100, 100] };
    await app.open({ ...UNIT_SQUARE, mesh, units: 'hydrogeology' });
    await app.showStep('Drive');
    await take('Well');
    await click([52, 51]);
    const well = group('well 1');
    await type('Rate', '0.4', well);
    // By reciprocity, a well at x draws the share 1 - x / L of its water from the left.
    await expectInflow(1 + 0.4 * 0.48, 1);
    await app.drag(
      [
        [52, 51],
        [10, 30],
      ],
      { hold: true },
    );
    await expectInflow(1 + 0.4 * 0.9, 1);
    await page.mouse.up();
    await undo();
    await expectInflow(1 + 0.4 * 0.48, 1);

    await app.solved();
    await expect(button(/^well 1 −0.4 m³\/day, h = 0\.0/)).toBeVisible();
    await radio('Hold head', well).check();
    await expect(field('Head', well)).toBeVisible();
    await expect(well.locator('data')).toHaveText('−0.4 m³/day');
    await type('Name', MARKUP);
    await expect(group(MARKUP)).toBeVisible();
    await expectAccessible(page);
    await button('Delete the well').click();
    await type('Recharge', '1e-5');
    await expect.poll(async () => (await app.totals()).outflow).toBeCloseTo(1.05, 6);
    await type('Recharge', '0');
    await page.getByRole('switch', { name: 'Gravity' }).check();
    await type('ρg y', '0');
    await type('ρg x', '0.02');
    await expectInflow(3);
  });

  test('one button puts a water table on top, and opens its chart', async ({ app }) => {
    const { button, flowAfter } = modeller(app);
    await app.open(UNIT_SQUARE);
    await app.showStep('Drive');
    await flowAfter(() => button('Put a water table on top').click());
    await expect(button(/^ymax Water table/)).toBeVisible();
    await expect(button(/^Point 2/)).toBeVisible();
    await expect(button('Put a water table on top')).toBeHidden();

    // Here the top has no name of its own.
    // prettier-ignore
    const outline = [[0, 0], [1, 0], [1, 1], [0.5, 1.2], [0, 1]];
    await app.open({ ...UNIT_SQUARE, mesh: { outline, cellSize: 0.1 } });
    await app.showStep('Drive');
    await flowAfter(() => button('Put a water table on top').click());
    await expect(button(/^top 1 Water table/)).toBeVisible();
  });

  test('a stretch is dragged out and given a water table', async ({ app, page }) => {
    const { button, radio, toggle, field, type, undo, expectInflow, flowAfter } = modeller(app);
    await app.open({ ...UNIT_SQUARE, boundary: { ymin: { pressure: 0 } } });
    await app.chooseTool('Boundary');
    await app.drag([
      [0.75, 1],
      [0.25, 1],
    ]);
    await radio('Flux').check();
    await type('Outward flux', '-2');
    await expectInflow(1);
    await radio('Pressure').check();
    const sloped = await flowAfter(() => toggle('Follow a water table').check());
    await expectAccessible(page);

    const point = button(/^Point 2/);
    const { x, y, width, height } = (await point.boundingBox())!;
    await point.hover();
    await page.mouse.down();
    const lowered = await flowAfter(() =>
      page.mouse.move(x + width / 2, y + height + 30, { steps: 3 }),
    );
    await page.mouse.up();
    expect(lowered).not.toBe(sloped);
    const level = Number(await field(/^Point p/).inputValue());
    await point.press('ArrowUp');
    await expect
      .poll(async () => Number(await field(/^Point p/).inputValue()))
      .toBeGreaterThan(level);
    await page.keyboard.press('Escape');
    await undo();
    await undo();
    await expectInflow(sloped);
  });

  test('units, title and JSON are edited, and a fault is pointed at', async ({ app, page }) => {
    const { button, field, select, type, expectInflow } = modeller(app);
    await app.open(UNIT_SQUARE);
    await app.showStep('Scene');
    await type('Title', MARKUP);
    await expect(page.getByRole('banner')).toContainText(MARKUP);
    await field('Description').fill('Two\nlines');
    await select('Units').focus();
    await select('Units').selectOption('reservoir');
    await type('Viscosity', '2');
    await expectInflow(0.008527 / 2);

    await button('Edit as JSON').click();
    const source = field('Scene as JSON');
    const status = page.getByRole('region', { name: 'JSON editor' }).getByRole('status');
    const text = await source.inputValue();
    expect(JSON.parse(text).description).toBe('Two\nlines');
    const line = text.split('\n').findIndex((row) => row.includes('"permeability"')) + 1;
    for (const [value, message] of [
      ['1 1', 'expected ","'],
      ['-1', 'positive'],
    ]) {
      await source.fill(text.replace('"permeability": 1', `"permeability": ${value}`));
      await expect(status).toContainText(message);
      await expect(button(`Line ${line}`)).toBeVisible();
    }
    await expectAccessible(page);
    await expectInflow(0.008527 / 2);
    await source.fill(text.replace('"permeability": 1', '"permeability": 4'));
    await expectInflow(0.008527 * 2);
    await type('Viscosity', '8');
    await expect(source).toHaveValue(/"viscosity": 8/);
  });

  test('the keyboard alone draws a hole and drills a well', async ({ app, page }) => {
    const { radio, group, flowAfter } = modeller(app);
    const press = async (keys: string) => {
      for (const key of keys.split(' ')) await page.keyboard.press(key);
    };
    // prettier-ignore
    const outline = [[0, 0], [1, 0], [1, 1], [0, 1]];
    await app.open({ ...UNIT_SQUARE, mesh: { outline, cellSize: 0.1 } });
    await press('p');
    await radio('Edit').focus();
    await press('ArrowRight ArrowRight');
    await app.canvas.focus();
    const box = `Enter ${'ArrowUp ArrowRight '.repeat(4)}Enter`;
    const holed = await flowAfter(() => press(box));
    expect(holed).toBeLessThan(1);
    await press('w');
    await expect(group('Well options')).toBeVisible();
    const drill = `${'ArrowLeft '.repeat(9)}Enter Enter`;
    expect(await flowAfter(() => press(drill))).toBeGreaterThan(holed);
    expect(await flowAfter(() => press('Delete'))).toBeCloseTo(holed, 6);
  });

  test.describe('on a phone', () => {
    test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, colorScheme: 'dark' });

    test('taps draw a region and drill a well', async ({ app, page }) => {
      const { button, group, tap, expectInflow, flowAfter } = modeller(app);
      // prettier-ignore
      const outline = [[0, 0], [1, 0], [1, 1], [0, 1]];
      await app.open({ ...UNIT_SQUARE, mesh: { outline, cellSize: 0.1 } });
      await app.showStep('Domain');
      await button('Draw a region').tap();
      await expect(button('Finish')).toBeVisible();
      // prettier-ignore
      for (const corner of [[0.4, 0.01], [0.6, 0.01], [0.6, 0.99], [0.4, 0.99]] as const) await tap(corner);
      await button('Finish').tap();
      await expectInflow(1 / (0.8 + 0.2 / 0.01));
      await app.showStep('Drive');
      await button('Place by clicking').tap();
      await expect(group('Well options')).toBeVisible();
      await flowAfter(() => tap([0.2, 0.5]));
      await app.showStep('Medium');
      await expect(button('Lenses')).toBeInViewport({ ratio: 1 });
      await expectAccessible(page);
    });
  });
});
