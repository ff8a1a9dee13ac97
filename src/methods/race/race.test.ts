import { expect, test } from 'vitest';
import { CancelledError } from '../../core/errors.ts';
import { solveLinear } from '../../linalg/solve-linear.ts';
import { leftToRight, problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { solveProblem } from '../solve-problem.ts';
import { relativeGap } from '../testing/problems.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { nameEntrant, parseEntrant } from './entrants.ts';
import { race } from './race.ts';
import { SCENE_SYSTEMS, trackOfProblem } from './tracks.ts';

const mesh = unitMesh('triangle', 10);
const permeability = (x: number, y: number) => Math.exp(2 * Math.sin(7 * x + 3 * y));
const problem = problemOn(mesh, { permeability, boundary: leftToRight });

test.each(SCENE_SYSTEMS.map(({ id }) => id))('a line-up is found for the %s system', async (id) => {
  const result = await race(trackOfProblem(problem, id), { maxIterations: 1000 });
  expect(result.lanes.find(({ solver }) => solver === 'refinement+direct')?.status).toBe(
    'converged',
  );
  for (const lane of result.lanes) {
    expect(lane.status).not.toBe('refused');
    if (lane.status !== 'converged') continue;
    expect(lane.residual, lane.solver).toBeLessThanOrEqual(1e-8);
    expect(lane.error, lane.solver).toBeLessThan(1e-4);
    expect(lane.bytes).toBeGreaterThan(0);
    expect(lane.history.at(-1)).toMatchObject({ iteration: lane.iterations, error: lane.error });
    const seconds = lane.history.map((sample) => sample.seconds);
    expect([lane.seconds.setUp, ...seconds]).toEqual(
      [lane.seconds.setUp, ...seconds].sort((a, b) => a - b),
    );
  }
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('the saddle-point track is the system that the method solves', async () => {
  const driven = problemOn(mesh, {
    permeability,
    source: (x) => x,
    boundary: (x) => (x < 1e-9 ? { flux: -2 } : x > 1 - 1e-9 ? { pressure: 0 } : undefined),
  });
  const { system, load } = trackOfProblem(driven, 'saddle-point');
  const { solution } = await solveLinear(system, load, {
    options: { iteration: 'refinement', preconditioner: 'direct' },
  });
  const { pressure } = await solveProblem(driven, { method: 'hybrid', tolerance: 1e-12 });
  expect(
    relativeGap(solution.subarray(assembleMixed(driven).freeArcs.length), pressure),
  ).toBeLessThan(1e-9);
});

test('the true error in energy falls at every step, and the estimate comes to bound it', async () => {
  const [{ history }] = (await race(trackOfProblem(problem), { solvers: ['ic'] })).lanes;
  expect(history[0].error).toBeCloseTo(1, 12);
  history.slice(1).forEach(({ error }, k) => expect(error).toBeLessThan(history[k].error!));
  for (const { error, estimate } of history.slice(-8)) {
    expect(estimate! / error!).toBeGreaterThan(1);
    expect(estimate! / error!).toBeLessThan(20);
  }
});

test('a closed scene races on its singular matrix', async () => {
  const closed = problemOn(mesh, { source: (x) => x - 0.5, boundary: () => undefined });
  const { kind, lanes } = await race(trackOfProblem(closed));
  expect(kind).toMatch(/singular/);
  expect(lanes.map(({ status }) => status)).toEqual(new Array(6).fill('converged'));
});

test('a solver that does not fit, or runs out, ends its own lane only', async () => {
  const solvers = ['refinement+ic', 'multigrid,backend=webgpu', 'none', 'direct'];
  const { lanes } = await race(trackOfProblem(problem), { solvers, maxIterations: 5 });
  expect(lanes.map(({ status }) => status)).toEqual([
    'refused',
    'refused',
    'iteration-limit',
    'converged',
  ]);
  expect(lanes[1].notices[0]).toMatch(/WebGPU is not available/);
});

test('a race can be cancelled', async () => {
  const controller = new AbortController();
  const run = race(trackOfProblem(problem), {
    signal: controller.signal,
    onLane: () => controller.abort(),
  });
  await expect(run).rejects.toThrow(CancelledError);
});

test('a name keeps only the options that matter', () => {
  expect(nameEntrant(parseEntrant('mic, patch=4, ordering=rcm, weight=0.5'))).toBe(
    'cg+mic,patch=4',
  );
  expect(() => parseEntrant('cg+ilu')).toThrow(
    /the solver "cg\+ilu": "preconditioner" must be one of/,
  );
  expect(() => parseEntrant('ic,patch')).toThrow(/OPTION=VALUE/);
});
