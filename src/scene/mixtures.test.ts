/** Keys that do not go together must be refused or remarked on, and never dropped in silence. */
import { expect, test } from 'vitest';
import { solveRun } from './sweep/run.ts';
import { buildWith, sceneWith, sessionOn } from './testing/scenes.ts';
import type { Scene } from './types.ts';
import { upscale } from './upscale/index.ts';

const JOINED: Scene['mesh'] = { grid: [4, 4], joins: [['ymin', 'ymax']] };

const noticesOf = async (changes: Partial<Scene>) =>
  (await sessionOn().solveAny(sceneWith({ mesh: { grid: [2, 2] }, ...changes }))).summary.notices;

test('joins are not lost to a fracture', async () => {
  const line = [
    [0.1, 0.2],
    [0.8, 0.7],
  ];
  const fractures = { sets: [{ line, aperture: 1e-3, permeability: 1e4 }] };
  await expect(buildWith({ mesh: JOINED, fractures })).rejects.toThrow(/fractures: .*"joins"/);
});

test('a sweep counts the flow of a fracture that reaches the outlet', async () => {
  const line = [
    [0, 0.4],
    [1, 0.4],
  ];
  const scene = sceneWith({ fractures: { sets: [{ line, aperture: 0.01, permeability: 100 }] } });
  const { row } = await solveRun(sessionOn(), scene, { index: 0, parameters: {} });
  expect(row.effectivePermeability).toBeCloseTo(2, 6);
});

test('joins are not lost to a coarse grid', async () => {
  const upscaled = upscale(sessionOn(), sceneWith({ mesh: JOINED }), { grid: [2, 2] }, {});
  await expect(upscaled).rejects.toThrow(/mesh.joins/);
});

test("a fluid with only Darcy's boundary says why it is still", async () => {
  expect(await noticesOf({ physics: 'stokes' })).toEqual([expect.stringMatching(/"conditions"/)]);
  expect(
    await noticesOf({ physics: 'stokes', conditions: { ymax: { velocity: [1, 0] } } }),
  ).not.toContainEqual(expect.stringMatching(/Nothing drives/));
});

test("a fluid's keys in Darcy's places are sent to their own", async () => {
  const boundary = { ymax: { velocity: [1, 0] } } as never;
  await expect(buildWith({ physics: 'stokes', boundary })).rejects.toThrow(/under "conditions"/);
  const { notices } = await buildWith({ physics: 'stokes', viscosity: 5 });
  expect(notices).toEqual([expect.stringMatching(/under "coefficients"/)]);
});
