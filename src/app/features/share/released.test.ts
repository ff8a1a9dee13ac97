import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeBase64 } from '../../../formats/base64.ts';
import { bundle, sceneText } from '../../../scene/bundle.ts';
import { readScene } from '../../../scene/parse.ts';
import { sessionOn } from '../../../scene/testing/scenes.ts';
import { packLink, unpackLink } from './link.ts';

const released = (name: string) => readFileSync(`e2e/released/${name}`, 'utf8').trim();

/** A path in the summary, its value, and the digits that must hold. All are exact but the network's. */
const ANSWERS: Record<string, [string, number, number]> = {
  fractures: ['inflow', 1 + 0.01 * 100, 6],
  polygons: ['inflow', 6 / (4 / 2 + 5 / 5), 6],
  network: ['inflow', 1.6, 1],
  joins: ['inflow', 2, 6],
  multiscale: ['inflow', 2, 6],
  transport: ['boundaries.xmax', 3, 6],
  stokes: ['totals.inflow', 1 / 24, 6],
  brinkman: ['totals.inflow', 6 / 3, 6],
  elasticity: ['totals.energy', (1 - 0.2 ** 2) / 4, 6],
  helmholtz: ['totals.mean', 2, 2],
};

test.each(Object.keys(ANSWERS))('the released %s scene and link mean the same', async (family) => {
  const text = released(`scene-1-${family}.json`);
  const link = released(`link-1-${family}.txt`).replace('#scene=', '');
  const scene = await readScene(await unpackLink(link));
  expect(scene).toEqual(await readScene(text));
  expect(scene).toMatchObject(JSON.parse(text));

  const [path, value, digits] = ANSWERS[family];
  const { summary } = await sessionOn().solveAny(scene);
  expect(summary.converged).toBe(true);
  expect(summary).toHaveProperty(path, expect.closeTo(value, digits));
});

test.each(Object.keys(ANSWERS))('a %s scene is shared and saved whole', async (family) => {
  const scene = await readScene(released(`scene-1-${family}.json`));
  // The app keeps dropped files beside the scene.
  const { files = {}, ...bare } = scene;
  const dropped = new Map(Object.entries(files).map(([name, data]) => [name, decodeBase64(data)]));
  const whole = bundle(bare, dropped);
  expect(await readScene(await unpackLink((await packLink(whole))!))).toEqual(scene);
  expect(await readScene(sceneText(whole))).toEqual(scene);
});
