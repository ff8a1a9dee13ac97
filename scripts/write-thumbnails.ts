/** Draws the gallery's thumbnails with the built app: all, or those whose names hold an argument. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withApp } from '../e2e/support/standalone.ts';
import { ROOT } from './tools.ts';

const SCENES = join(ROOT, 'src/scene/gallery');
const THUMBNAILS = join(ROOT, 'src/app/features/gallery/thumbnails');
const SIZE = { width: 480, height: 300 };
const QUALITY = 0.6;
/** Drawn larger and then shrunk, so that lines are in proportion. */
const viewport = { width: 720, height: 450 };

/** The picture alone, on nothing, so that it suits both themes. */
const BARE = `
  body, .stage { background: none !important; }
  .top-bar, .inspector, .dock, .notices, .floating, .tool-options, .overlays button { display: none !important; }
  .stage { --stage-margins: 22px !important; }`;

const wanted = process.argv.slice(2);
const names = readdirSync(SCENES).filter(
  (name) =>
    name.endsWith('.json') && (wanted.length === 0 || wanted.some((part) => name.includes(part))),
);

mkdirSync(THUMBNAILS, { recursive: true });
await withApp({ viewport, reducedMotion: 'reduce' }, async (app) => {
  const { page } = app;
  for (const name of names) {
    await app.open(readFileSync(join(SCENES, name), 'utf8'));
    await page.addStyleTag({ content: BARE });
    await page.locator('.cells canvas').waitFor();
    // Streamlines and maps of travel time follow the solve: wait until the picture holds still.
    let png = '';
    for (let still = 0; still < 3;) {
      const before = png;
      await page.waitForTimeout(400);
      png = (await page.screenshot({ omitBackground: true })).toString('base64');
      still = png === before ? still + 1 : 0;
    }
    const url = await page.evaluate(
      async ({ png, size, quality }) => {
        const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
        await image.decode();
        const canvas = Object.assign(document.createElement('canvas'), size);
        const context = canvas.getContext('2d') as CanvasRenderingContext2D;
        context.imageSmoothingQuality = 'high';
        context.drawImage(image, 0, 0, size.width, size.height);
        return canvas.toDataURL('image/webp', quality);
      },
      { png, size: SIZE, quality: QUALITY },
    );
    const bytes = Buffer.from(url.split(',')[1], 'base64');
    writeFileSync(join(THUMBNAILS, name.replace(/json$/, 'webp')), bytes);
    console.log(`${name}: ${Math.round(bytes.length / 1000)} kB`);
  }
});
