import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseScene } from '../parse.ts';
import { sceneForRun } from '../sweep/plan.ts';
import { sessionOn } from '../testing/scenes.ts';
import { GALLERY } from './index.ts';

async function solve(id: string, parameters = {}) {
  const { scene } = GALLERY.find((entry) => entry.id.endsWith(id))!;
  return (await sessionOn().solve(sceneForRun(scene, { index: 0, parameters }))).summary;
}

test('there are at least a dozen scenes, with different titles', () => {
  expect(new Set(GALLERY.map(({ scene }) => scene.title)).size).toBe(GALLERY.length);
  expect(GALLERY.length).toBeGreaterThanOrEqual(12);
});

test.each(GALLERY)('$id is complete, small, and solves without a notice', async ({ id, scene }) => {
  const { title, description, view } = parseScene(scene);
  expect(title && description && view).toBeTruthy();
  const thumbnail = new URL(`../../app/features/gallery/thumbnails/${id}.webp`, import.meta.url);
  expect(existsSync(thumbnail), 'run scripts/write-thumbnails.ts').toBe(true);
  const { summary } = await sessionOn().solveAny(scene);
  // A random network always says what became of its fractures.
  const notices =
    'network' in scene.mesh
      ? summary.notices.filter((text) => !/^(Clipped|Left out|Lengthened)/.test(text))
      : summary.notices;
  expect({ ...summary, notices }).toMatchObject({ converged: true, notices: [] });
  expect(summary.cells).toBeLessThan(50_000);
  if ('physics' in summary) {
    return expect(Object.values(summary.totals).some(Boolean)).toBe(true);
  }
  expect(summary.inflow).toBeGreaterThan(0);
  expect(summary.outflow / summary.inflow).toBeCloseTo(1, 7);
});

test('the grout cuts the tunnel’s inflow, as its description says', async () => {
  const [grouted, bare] = [await solve('tunnel'), await solve('tunnel', { grout: 1 })];
  expect(grouted.inflow).toBeLessThan(0.6 * bare.inflow);
});
