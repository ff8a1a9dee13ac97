import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { solveProblem } from '../solve-problem.ts';
import { CycleBasis } from './basis.ts';
import { followIterates, pictureLoop, pictureTree } from './pictures.ts';
import { CYCLE_PRECONDITIONERS } from './preconditioners.ts';
import { growTree, TREES } from './trees.ts';

const problem = problemOn(unitMesh('triangle', 10), {
  permeability: (x, y) => 2 + Math.sin(9 * x + 5 * y),
  source: (x) => x,
});
const system = assembleMixed(problem);
const basis = new CycleBasis(system, growTree(system, TREES[0]));
const fours = (segments: Float64Array) =>
  Array.from({ length: segments.length / 4 }, (_, k) => [...segments.subarray(4 * k, 4 * k + 4)]);
const onBoundary = (x: number) => x === 0 || x === 1;

test('the branches that reach the boundary drain every cell', () => {
  const { branches, loads } = pictureTree(basis);
  const drained = fours(branches).map(([, , x], k) => (onBoundary(x) ? loads[k] : 0));
  expect(drained.reduce((sum, load) => sum + load)).toBe(200);
});

test('every loop enters each centroid that it leaves, and starts at the arc that was asked for', () => {
  for (const arc of fours(pictureTree(basis).cotree)) {
    const loop = pictureLoop(basis, [(arc[0] + arc[2]) / 2, (arc[1] + arc[3]) / 2])!;
    const segments = fours(loop.segments);
    const ends = (at: number) =>
      segments.map((one) => (onBoundary(one[at]) ? 'root' : one.slice(at, at + 2).join())).sort();
    expect(segments[0]).toEqual(arc);
    expect(ends(0)).toEqual(ends(2));
    expect(loop.throughRoot).toBe(ends(0).includes('root'));
  }
});

test('the estimate is what the true error fell by, and every iterate balances', async () => {
  const pacer = new Pacer();
  const { errors, estimates, defects } = await followIterates(
    basis,
    await CYCLE_PRECONDITIONERS[0].build(basis, pacer),
    await solveProblem(problem, { method: 'saddle-point' }),
    { delay: 5, goal: 1e-4, maxSteps: 500, pacer },
  );
  expect(errors.at(-1)).toBeLessThan(1e-4);
  expect(Math.max(...defects)).toBeLessThan(1e-14);
  for (let k = 5; k < errors.length; k++) {
    const fall = (errors[k - 5] ** 2 - errors[k] ** 2) / (1 - errors[k] ** 2);
    expect(estimates[k]! ** 2 / fall).toBeCloseTo(1, 5);
  }
});
