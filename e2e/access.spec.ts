import { expect, test, UNIT_SQUARE } from './support/index.ts';

test('a pen paints with its tip and erases with its other end @no-webgpu', async ({
  app,
  page,
}) => {
  await app.open(UNIT_SQUARE);
  const devtools = await page.context().newCDPSession(page);
  const [from, to] = [await app.locate([0.5, 0.1]), await app.locate([0.5, 0.8])];
  async function stroke(): Promise<void> {
    const path = [
      ['mousePressed', from],
      ['mouseMoved', to],
      ['mouseReleased', to],
    ] as const;
    for (const [type, [x, y]] of path) {
      await devtools.send('Input.dispatchMouseEvent', {
        type,
        x,
        y,
        button: 'left',
        pointerType: 'pen',
      });
    }
  }
  await stroke();
  await expect.poll(() => app.inflow()).toBeLessThan(0.75);
  // DevTools cannot turn a pen over, so its events get the values that Pointer Events gives the eraser.
  await page.evaluate(() => {
    const turnOver = (event: PointerEvent) =>
      Object.defineProperties(event, {
        button: { value: event.type === 'pointermove' ? -1 : 5 },
        buttons: { value: event.type === 'pointerup' ? 0 : 32 },
      });
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const) {
      addEventListener(type, turnOver, { capture: true });
    }
  });
  await stroke();
  await expect.poll(() => app.inflow()).toBeCloseTo(1, 7);
});

test('nothing slides or fades once reduced motion is asked for @no-webgpu', async ({
  app,
  page,
}) => {
  const moving = () =>
    page.evaluate(
      () =>
        [...document.querySelectorAll('*')]
          .map((element) => getComputedStyle(element))
          .filter((style) => style.animationName !== 'none' || style.transitionDuration !== '0s')
          .length,
    );
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await app.open(UNIT_SQUARE);
  expect(await moving()).toBeGreaterThan(0);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect.poll(moving).toBe(0);
});
