import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { COLOUR_MAPS, type ColourMapId } from '../src/view/colour-maps.ts';
import { type App, expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { downloaded, MARKUP } from './support/keeping.ts';

async function choose(app: App, format: string) {
  await app.locate([0, 0]);
  await app.runCommand('File', 'Picture or clip');
  await app.page.getByRole('radio', { name: format }).check();
}

/** The share of the pixels, in a band of rows, that have about this colour. */
function shareOf({ data, width, height }: PNG, colour: readonly number[], [from, to] = [0, 1]) {
  let count = 0;
  for (let at = 4 * width * Math.round(from * height); at < 4 * width * to * height; at += 4) {
    if (colour.every((channel, k) => Math.abs(data[at + k] - channel) < 6)) count++;
  }
  return count / (width * height);
}

function expectColourBar(png: PNG, map: ColourMapId) {
  for (const position of [0, 0.3, 0.7, 1]) {
    expect(shareOf(png, COLOUR_MAPS[map].at(position), [0.88, 1])).toBeGreaterThan(0);
  }
}

/** Parses an SVG as strict XML, and draws it. */
async function render(page: Page, svg: string) {
  const { url, ...parts } = await page.evaluate(async (text) => {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
    const image = Object.assign(new Image(), {
      src: URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' })),
    });
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), {
      width: image.width,
      height: image.height,
    });
    canvas.getContext('2d')!.drawImage(image, 0, 0);
    return {
      url: canvas.toDataURL(),
      tags: [...new Set([...parsed.querySelectorAll('*')].map(({ tagName }) => tagName))].sort(),
      texts: [...parsed.querySelectorAll('title, text')].map(({ textContent }) => textContent),
    };
  }, svg);
  return { ...parts, png: PNG.sync.read(Buffer.from(url.split(',')[1], 'base64')) };
}

test('a PNG and an SVG show the same cells, overlays and colour bar', async ({ app, page }) => {
  const traces = [{ at: [0.1, 0.5, 0], direction: 'forward' }];
  await app.open({ ...UNIT_SQUARE, title: MARKUP, view: { field: 'pressure', traces } });
  await expect(page.getByRole('group', { name: 'Colour bar' }).getByRole('img')).toBeVisible();
  const trace = [255, 178, 36];
  await expect.poll(async () => shareOf(await app.pixels(), trace)).toBeGreaterThan(5e-4);
  await choose(app, 'PNG');
  await page.getByRole('radio', { name: '1×' }).check();
  await expectAccessible(page);
  const png = PNG.sync.read(
    (await downloaded(page, page.getByRole('button', { name: 'Save PNG' }))).bytes,
  );
  expectColourBar(png, 'water');
  expect(shareOf(png, trace)).toBeGreaterThan(1e-3);

  await choose(app, 'SVG');
  const file = await downloaded(page, page.getByRole('button', { name: 'Save SVG' }));
  const svg = await render(page, String(file.bytes));
  expect(svg.tags).toEqual(['clipPath', 'g', 'path', 'svg', 'text', 'title']);
  expect(svg.texts).toEqual(expect.arrayContaining([MARKUP, 'Pressure', 'p = 1', 'No flow']));
  expect([svg.png.width, svg.png.height]).toEqual([png.width, png.height]);
  const gap = png.data.reduce((sum, value, k) => sum + Math.abs(value - svg.png.data[k]), 0);
  // In levels of 255. Fonts and the rims of contours differ.
  expect(gap / png.data.length).toBeLessThan(5);

  const plot = await downloaded(
    page,
    app.results.getByRole('button', { name: 'Save the plot as SVG' }),
  );
  expect((await render(page, String(plot.bytes))).texts).toContain('Residual');
});

test('a solid is saved as a PNG, twice as sharp as the screen', async ({ app, page }) => {
  await app.open({ ...UNIT_SQUARE, mesh: { grid: [4, 4, 4] }, view: { field: 'pressure' } });
  const colours = ({ data }: PNG, share: number) =>
    data
      .subarray(0, share * data.length)
      .filter((blue, k) => k % 4 === 2 && blue > data[k - 2] + 40).length;
  await expect.poll(async () => colours(await app.pixels(), 0.8)).toBeGreaterThan(20_000);
  const onScreen = colours(await app.pixels(), 0.88);
  await app.runCommand('File', 'Picture or clip');
  const png = PNG.sync.read(
    (await downloaded(page, page.getByRole('button', { name: 'Save PNG' }))).bytes,
  );
  expectColourBar(png, 'water');
  expect(colours(png, 0.9) / onScreen).toBeCloseTo(4, 0);
});

test('a clip shows what was painted while it ran @no-webgpu', async ({ app, page }) => {
  await app.open(UNIT_SQUARE);
  await choose(app, 'WebM');
  await page.getByRole('button', { name: 'Start recording' }).click();
  const timer = page.getByRole('timer');
  await expect(timer).not.toHaveText('0:00');
  await app.drag(
    [
      [0.5, 0.1],
      [0.5, 0.9],
    ],
    { steps: 1 },
  );
  await app.solved();
  await app.locate([0, 0]);
  for (let tick = 0; tick < 2; tick++)
    await expect(timer).not.toHaveText((await timer.textContent())!);
  const { name, bytes } = await downloaded(
    page,
    page.getByRole('button', { name: 'Stop and save' }),
  );
  expect(name).toMatch(/\.webm$/);

  const { duration, darkness } = await page.evaluate(async (base64) => {
    const video = document.createElement('video');
    video.src = URL.createObjectURL(await (await fetch(`data:video/webm;base64,${base64}`)).blob());
    await new Promise((resolve) => (video.onloadeddata = resolve));
    const { duration, videoWidth: width, videoHeight: height } = video;
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    const darkness = [];
    for (const time of [0.01, 1e3]) {
      video.currentTime = time;
      await new Promise((resolve) => (video.onseeked = resolve));
      context.drawImage(video, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      darkness.push(data.filter((green, k) => k % 4 === 1 && green < 40).length);
    }
    return { duration, darkness };
  }, bytes.toString('base64'));
  expect(duration).toBeGreaterThan(1);
  expect(duration).toBeLessThan(120);
  expect(darkness[1]).toBeGreaterThan(darkness[0] + 3000);
});
