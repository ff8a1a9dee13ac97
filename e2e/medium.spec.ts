import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { modeller } from './support/modelling.ts';

test.describe('@no-webgpu', () => {
  test('each kind of medium is chosen and tuned', async ({ app, page }) => {
    const { button, radio, select, slider, type, undo, expectInflow, flowAfter } = modeller(app);
    await app.open(UNIT_SQUARE);
    await app.showStep('Medium');
    await button('Layers').click();
    await expectInflow((10 + 0.1 + 1 + 0.1) / 4);
    await type('Dip', '90');
    await expectInflow(4 / (0.1 + 10 + 1 + 10));
    for (const kind of ['Channels', 'Lenses', 'Checkers', 'Random']) {
      await flowAfter(() => button(kind).click());
    }
    await flowAfter(() => select('Covariance').selectOption('matern'));
    await flowAfter(() => button('Throw the dice').click());
    await expectAccessible(page);
    await type('Geometric mean', '3');
    await slider('Variance of ln').fill('0');
    await expectInflow(3);

    await button('Tensor').click();
    await type('Angle', '0');
    await expectInflow(30);
    await radio('Matrix').check();
    await type('K xx', '7');
    await expectInflow(7);

    await button('Formula').click();
    await expect(slider('a')).toBeVisible();
    await type('Permeability', '2 * sand');
    await expect(slider('a')).toBeHidden();
    await expectInflow(2);
    // The flow follows while the slider is still held, and the drag is one step.
    await slider('sand').hover();
    await page.mouse.down();
    await expect.poll(() => app.inflow()).toBeGreaterThan(4);
    const track = (await slider('sand').boundingBox())!;
    await page.mouse.move(track.x + track.width, track.y, { steps: 3 });
    await page.mouse.up();
    await expectInflow(10);
    await undo();
    await expectInflow(2);
  });

  test('a picture becomes rock, and the anisotropy brush gives it a grain', async ({
    app,
    page,
  }) => {
    const { button, type, undo, expectInflow, flowAfter } = modeller(app);
    await app.open({ ...UNIT_SQUARE, view: { arrows: false, contours: false } });
    await app.showStep('Medium');
    async function choose(name: string, mimeType: string, text: string) {
      const chooser = page.waitForEvent('filechooser');
      await button('Picture').click();
      await (await chooser).setFiles({ name, mimeType, buffer: Buffer.from(text) });
    }
    await choose('broken.jpg', 'image/jpeg', 'not a picture');
    await expect(app.notices).toContainText('broken.jpg');
    await button('Dismiss').click();
    // Black on the left, and clear on the right.
    const half = '<rect width="20" height="40"/>';
    await choose(
      'half.svg',
      'image/svg+xml',
      `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">${half}</svg>`,
    );
    await expectInflow(2 / (1 / 0.1 + 1 / 10));
    await expect(page.getByText('half.png')).toBeVisible();
    await undo();
    await expectInflow(1);

    await button('Paint anisotropy').click();
    await type('K along', '100');
    // prettier-ignore
    const [along, across] = [[[0, 0.5], [1, 0.5]], [[0.5, 0], [0.5, 1]]] as const;
    await page.getByRole('slider', { name: 'Ratio' }).fill('90');
    expect(await flowAfter(() => app.drag([...along]))).toBeGreaterThan(4);
    const isOrange = (data: Buffer, k: number) =>
      data[k] === 0xff && data[k + 1] === 0x8a && data[k + 2] === 0x5c;
    await expect
      .poll(async () => {
        const { data } = await app.pixels();
        return data.filter((_, k) => k % 4 === 0 && isOrange(data, k)).length;
      })
      .toBeGreaterThan(0);
    await undo();
    await expectInflow(1);
    expect(await flowAfter(() => app.drag([...across]))).toBeLessThan(0.8);
    await button(/^Clear/).click();
    await expectInflow(1);
  });
});
