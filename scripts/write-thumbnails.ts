/** Draws the thumbnails of the gallery and the course: all, or those whose names hold an argument. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withApp } from '../e2e/support/standalone.ts';
import { applyChanges } from '../src/lessons/changes.ts';
import { parseLesson } from '../src/lessons/parse.ts';
import type { Scene } from '../src/scene/types.ts';
import { ROOT } from './tools.ts';

const SETS = [
  { from: 'src/scene/gallery', ending: '.json', feature: 'gallery', width: 480, sceneOf: String },
  { from: 'src/lessons', ending: '.md', feature: 'course', width: 272, sceneOf: sceneOfLesson },
];
const QUALITY = 0.6;
/** Drawn larger and then shrunk, so that lines are in proportion. */
const viewport = { width: 720, height: 450 };

/** The picture alone, on nothing, so that it suits both themes. */
const BARE = `
  body, .stage { background: none !important; }
  .top-bar, .inspector, .dock, .notices, .floating, .tool-options, .overlays button { display: none !important; }
  .stage { --stage-margins: 22px !important; }`;

/** What the first step ends on: its second scene, if it has one. */
function sceneOfLesson(source: string): Scene {
  const { scene, beside } = parseLesson(source).steps[0].reveal;
  return applyChanges(scene, beside?.kind === 'scene' ? beside.changes : []);
}

const wanted = process.argv.slice(2);
const jobs = SETS.flatMap(({ from, ending, feature, width, sceneOf }) => {
  const folder = join(ROOT, 'src/app/features', feature, 'thumbnails');
  mkdirSync(folder, { recursive: true });
  return readdirSync(join(ROOT, from))
    .filter((name) => name.endsWith(ending))
    .filter((name) => wanted.length === 0 || wanted.some((part) => name.includes(part)))
    .map((name) => ({
      name,
      scene: sceneOf(readFileSync(join(ROOT, from, name), 'utf8')),
      size: { width, height: (width * viewport.height) / viewport.width },
      path: join(folder, name.replace(ending, '.webp')),
    }));
});

await withApp({ viewport, reducedMotion: 'reduce' }, async (app) => {
  const { page } = app;
  for (const { name, scene, size, path } of jobs) {
    await app.open(scene);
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
      { png, size, quality: QUALITY },
    );
    const bytes = Buffer.from(url.split(',')[1], 'base64');
    writeFileSync(path, bytes);
    console.log(`${name}: ${Math.round(bytes.length / 1000)} kB`);
  }
});
