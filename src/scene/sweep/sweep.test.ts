import { expect, test } from 'vitest';
import { sceneWith, sessionOn } from '../testing/scenes.ts';
import { checkPlan, countRuns, runAt, sceneForRun, shardIndices } from './plan.ts';
import { solveRun } from './run.ts';
import { FieldStatistics } from './statistics.ts';

const plan = { seeds: [7, 8], parameters: { a: [1, 2], b: [10, 20, 30] } };

test('runs cover every combination once, and shards share them out', () => {
  const runs = Array.from({ length: countRuns(plan) }, (_, index) => runAt(plan, index));
  expect(new Set(runs.map(({ seed, parameters: { a, b } }) => `${seed} ${a} ${b}`)).size).toBe(12);
  expect(runs[3]).toEqual({ index: 3, seed: 8, parameters: { a: 1, b: 20 } });
  const shards = [1, 2, 3, 4, 5].flatMap((part) => shardIndices(plan, part, 5));
  expect(shards.sort((x, y) => x - y)).toEqual(runs.map(({ index }) => index));
  expect(shardIndices(plan, 20, 20)).toEqual([]);
});

test('media that share a seed go on sharing one, and the mesh is left alone', () => {
  const field = (seed: number) => ({ random: { seed, length: 1 } });
  const mesh = { grid: [4, 4], jitter: 0.1, seed: 5 };
  const scene = sceneWith({ mesh, permeability: [field(1), field(2)], porosity: field(1) });
  expect(sceneForRun(scene, { index: 0, seed: 9, parameters: {} })).toMatchObject({
    mesh,
    permeability: [field(9), field(9 + 2 ** 32)],
    porosity: field(9),
  });
});

test('a plan that would have no effect is refused', () => {
  const scene = sceneWith({ parameters: { rate: 1 } });
  expect(() => checkPlan(scene, { seeds: [1] })).toThrow(/no random field/);
  expect(() => checkPlan(scene, { parameters: { rat: [1] } })).toThrow(/Did you mean "rate"/);
  expect(() => checkPlan(scene, { parameters: { rate: [] } })).toThrow(/no runs/);
});

test("a row has the effective K in the scene's units, or the run's error", async () => {
  const scene = sceneWith({
    units: 'reservoir',
    parameters: { k: 1 },
    permeability: 'x < 0.5 ? k : 1',
  });
  const rowFor = async (k: number) =>
    (await solveRun(sessionOn(), scene, { index: 0, parameters: { k } })).row;
  expect((await rowFor(3)).effectivePermeability).toBeCloseTo(1.5, 6);
  expect((await rowFor(-1)).error).toMatch(/K is -1/);
});

test('streaming statistics survive a large offset', () => {
  const statistics = new FieldStatistics(2);
  for (const value of [4, 7, 13, 16]) statistics.add([value, 1e9 + value]);
  expect([...statistics.mean]).toEqual([10, 1e9 + 10]);
  expect([...statistics.variance()]).toEqual([30, 30]);
  expect(() => statistics.add([1])).toThrow(/mesh changes/);
});
