import { describe, expect, test } from 'vitest';
import { resolveOptions } from '../../core/options.ts';
import { factorise } from '../../linalg/direct/factorise.ts';
import { type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import { systemOfMatrix } from '../../linalg/matrix-system.ts';
import { PRECONDITIONERS } from '../../linalg/preconditioners.ts';
import { findNullSpace, groundedNetwork, rangeProjector } from '../../linalg/singular.ts';
import { solveLinear, SYSTEM_OPTIONS } from '../../linalg/solve-linear.ts';
import { refusal } from '../../linalg/solver-choice.ts';
import { SOLVERS } from '../../linalg/solvers.ts';
import { leftToRight, problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { assembleHybrid, numberFaces } from '../hybrid/system.ts';
import { saddlePointMatrix } from '../saddle-point/system.ts';
import { solveProblem } from '../solve-problem.ts';
import { relativeGap } from '../testing/problems.ts';

const mesh = unitMesh('triangle', 6);
const permeability = (x: number, y: number) => 1.5 + Math.sin(5 * x + 9 * y);
const open = problemOn(mesh, { permeability, boundary: leftToRight });
const closed = problemOn(mesh, { permeability, boundary: () => undefined });

function hybridSystem(problem: typeof open) {
  const { matrix, elements } = assembleHybrid(problem, numberFaces(problem));
  return systemOfNetwork(matrix, { elements: () => elements, nullSpace: findNullSpace(matrix) });
}

const plain = hybridSystem(open).matrix;
const SYSTEMS: Record<string, LinearSystem> = {
  'a system of elements': hybridSystem(open),
  'a singular system': hybridSystem(closed),
  'an assembled matrix': systemOfMatrix(plain),
  'a saddle point': systemOfMatrix(saddlePointMatrix(assembleMixed(open))),
  'an unsymmetric matrix': systemOfMatrix({
    ...plain,
    values: plain.values.map((value, k) => (value < 0 ? value * (1 - (k % 5) / 20) : value)),
  }),
};

const PAIRS = SOLVERS.flatMap(({ id: iteration }) =>
  PRECONDITIONERS.map(({ id: preconditioner }) => ({ iteration, preconditioner })),
);
const admitted = (system: LinearSystem) =>
  PAIRS.filter((pair) => !refusal(system, resolveOptions(SYSTEM_OPTIONS, pair)));

describe.each(Object.entries(SYSTEMS))('on %s', (_, system) => {
  const b = Float64Array.from({ length: system.size }, (_, i) => Math.cos(i * i));
  const project = rangeProjector(system.nullSpace);
  const inRange = b.slice();
  project(inRange);
  const matrix = system.network ? groundedNetwork(system) : system.matrix;
  const expected = factorise(matrix, { kind: system.kind }).solve(inRange);
  project(expected);

  test.each(admitted(system))(
    '$iteration with $preconditioner meets the direct solver',
    async (options) => {
      const seen: number[] = [];
      const result = await solveLinear(system, b, {
        options,
        tolerance: 1e-10,
        monitor: ({ iteration }) => void seen.push(iteration),
      });
      expect(result.status, result.notices?.join()).toBe('converged');
      expect(relativeGap(result.solution, expected)).toBeLessThan(1e-7);
      expect(seen).toEqual(Array.from({ length: result.iterations + 1 }, (_, k) => k));
    },
  );

  test('a zero load gives zero', async () => {
    for (const options of admitted(system)) {
      const zero = new Float64Array(system.size);
      const { status, solution } = await solveLinear(system, zero, { options });
      expect({ ...options, status, wrong: solution.some((x) => x !== 0) }).toEqual({
        ...options,
        status: 'converged',
        wrong: false,
      });
    }
  });
});

test('every record fits one of the systems', () => {
  const used = Object.values(SYSTEMS).flatMap(admitted);
  expect(new Set(used.map((pair) => pair.iteration)).size).toBe(SOLVERS.length);
  expect(new Set(used.map((pair) => pair.preconditioner)).size).toBe(PRECONDITIONERS.length);
});

test.each([
  ['a saddle point', { preconditioner: 'ic' }, /"ic" does not fit: .* this one is indefinite/],
  ['an unsymmetric matrix', { preconditioner: 'none' }, /"cg" does not fit: .* not symmetric/],
  ['an assembled matrix', { preconditioner: 'fep' }, /needs element matrices/],
  ['an assembled matrix', { preconditioner: 'mic', patch: 2 }, /patches need element matrices/],
  ['an assembled matrix', { stop: 'error' }, /only "energy-error"/],
])('%s refuses %o, and says why', async (name, options, reason) => {
  const system = SYSTEMS[name];
  await expect(solveLinear(system, new Float64Array(system.size), { options })).rejects.toThrow(
    reason,
  );
});

describe.each(['hybrid', 'stream-function'])('through %s', (method) => {
  const problem = {
    ...problemOn(mesh, {
      permeability,
      source: (x) => x,
      boundary: (x) => (x < 1e-9 ? { pressure: 1, conductance: 2 } : leftToRight(x, 0, 0)),
    }),
    links: [{ cell: 40, conductance: 3, pressure: 2 }],
  };
  const reference = solveProblem(problem, { method: 'saddle-point' });

  test.each<Record<string, string | number>>([
    ...admitted(SYSTEMS['a system of elements']),
    ...['ic', 'mic', 'fep', 'emf'].map((preconditioner) => ({ preconditioner, patch: 5 })),
    { preconditioner: 'ic', weight: 0.5, ordering: 'natural' },
    { preconditioner: 'ic', stop: 'energy-error' },
    { preconditioner: 'none', stop: 'error' },
    { preconditioner: 'none', stop: 'absolute-error' },
  ])('%o meets the saddle-point solve', async (options) => {
    const { report, flux } = await solveProblem(problem, { method, options, tolerance: 1e-10 });
    expect(report.status, report.notices.join()).toBe('converged');
    expect(report.history).toHaveLength(report.iterations + 1);
    expect(relativeGap(flux, (await reference).flux)).toBeLessThan(1e-7);
  });
});

test('a breakdown names the place of its pivot', async () => {
  const leftOnly = problemOn(mesh, {
    source: () => 1,
    boundary: (x) => (x < 1e-9 ? { pressure: 0 } : undefined),
  });
  const options = { preconditioner: 'fep', ordering: 'natural' };
  const { report } = await solveProblem(leftOnly, { method: 'hybrid', options });
  expect(report.status).toBe('breakdown');
  expect(report.notices[0]).toMatch(/FEP broke down: the pivot of the face at \(.*is 0.*maximal/);
});

test('another preconditioner does not start from the last answer', async () => {
  const memory = new Map();
  await solveProblem(open, {}, { memory });
  const settings = { options: { preconditioner: 'ic' } };
  const { report } = await solveProblem(open, settings, { memory });
  expect(report.iterations).toBe((await solveProblem(open, settings)).report.iterations);
});
