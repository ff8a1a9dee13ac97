import type { Page } from '@playwright/test';
import { expect, test, UNIT_SQUARE } from './support/index.ts';

const LAYERED = { ...UNIT_SQUARE, permeability: 'x < 0.5 ? 1 : 3', view: { arrows: false } };

/** Counts the worker's compute dispatches, and destroys its device after `fatal` more of them. */
function watchDevice(page: Page, fatal = Infinity): Promise<void> {
  return page.workers()[0].evaluate((limit) => {
    const watch = Object.assign(globalThis, { dispatches: 0 });
    const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
    const { createCommandEncoder } = GPUDevice.prototype;
    let destroyed = false;
    GPUComputePassEncoder.prototype.dispatchWorkgroups = function (...size) {
      watch.dispatches++;
      return dispatchWorkgroups.apply(this, size);
    };
    GPUDevice.prototype.createCommandEncoder = function (descriptor) {
      if (watch.dispatches >= limit && !destroyed) {
        destroyed = true;
        this.destroy();
      }
      return createCommandEncoder.call(this, descriptor);
    };
  }, fatal);
}

test('WebGPU solves, and a device destroyed in mid-solve hands over to the CPU @webgpu', async ({
  app,
  page,
}) => {
  await app.open(LAYERED, { backend: 'webgpu' });
  expect(await app.inflow()).toBeCloseTo(1.5, 7);
  await expect(page.getByRole('button', { name: 'Back end: WebGPU' })).toBeVisible();

  await watchDevice(page);
  await app.drag(
    [
      [0.3, 0.02],
      [0.3, 0.8],
    ],
    { steps: 1 },
  );
  await app.solved();
  const dammed = await app.inflow();
  expect(dammed).toBeLessThan(1);
  expect(await page.workers()[0].evaluate('dispatches')).toBeGreaterThan(10);
  await expect(page.getByRole('button', { name: 'Back end: WebGPU' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => app.inflow()).toBeCloseTo(1.5, 7);
  await app.solved();

  await watchDevice(page, 5);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect(app.notices).toContainText('Moved from WebGPU to the CPU');
  await expect(page.getByRole('button', { name: 'Back end: CPU' })).toBeVisible();
  await expect(app.results.getByRole('status')).toHaveText('Converged');
  expect(await app.inflow()).toBeCloseTo(dammed, 7);
});

test('with no WebGPU the CPU solves, and the page says why @no-webgpu', async ({ app, page }) => {
  await app.open(LAYERED, { backend: 'webgpu' });
  expect(await app.inflow()).toBeCloseTo(1.5, 7);
  await expect(app.notices).toContainText('WebGPU is not available');
  await page.getByRole('button', { name: 'Back end: CPU' }).click();
  const popover = page.getByRole('dialog', { name: 'Back end' });
  await popover.getByRole('radio', { name: 'CPU' }).check();
  await expect(popover).toContainText('The CPU was asked for');
});

test('the picture comes back after its device is lost', async ({ app, page }) => {
  await app.open({ ...LAYERED, view: { arrows: false, contours: false } });
  const brightness = async () => (await app.colourAt([0.25, 0.5]))[0];
  await expect.poll(brightness).toBeLessThan(30);
  const lost = (await page.locator('.cells canvas').elementHandle())!;
  await lost.evaluate((canvas: HTMLCanvasElement) => {
    if (canvas.dataset.renderer === 'webgpu')
      canvas.getContext('webgpu')!.getConfiguration()!.device.destroy();
    else canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext();
  });
  await expect.poll(() => lost.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await expect.poll(brightness).toBeLessThan(30);
});
