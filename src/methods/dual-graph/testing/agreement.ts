import { expect } from 'vitest';
import { seededRandom } from '../../../core/random.ts';
import { relativeError } from '../../../linalg/direct/testing/matrices.ts';
import { CELL_NAMES, problemOn, unitMesh } from '../../../problem/testing/build-problem.ts';
import type { Problem, Solution } from '../../../problem/types.ts';
import { solveProblem } from '../../solve-problem.ts';

/** Each shape with a full tensor, sources, gravity, every kind of boundary, and links. */
export const EVERYTHING_AT_ONCE = CELL_NAMES.map((cell): [string, Problem] => {
  const random = seededRandom(1);
  const mesh = unitMesh(cell, cell === 'triangle' || cell === 'quadrilateral' ? 9 : 4);
  const problem = problemOn(mesh, {
    permeability() {
      const k = Math.exp(random.normal());
      return [2 * k, k, 3 * k, 0.5 * k, 0.2 * k, -0.1 * k];
    },
    source: (x, y) => 3 * Math.sin(5 * x + y),
    boundary(x, y) {
      if (x < 1e-12) return { pressure: 1 + y };
      if (x > 1 - 1e-12) return { pressure: -1, conductance: 2 };
      return y < 1e-12 ? { flux: x - 0.8 } : undefined;
    },
    links: [
      { cell: 7, conductance: 5, pressure: 3 },
      { cell: 7, conductance: 0.1, pressure: -2 },
      { cell: 30, conductance: 1e3, pressure: 0 },
    ],
    gravity: [0.3, -1, 0],
  });
  return [cell, problem];
});

const square = unitMesh('triangle', 32);
const inLens = (x: number, y: number) => Math.hypot(x - 0.5, y - 0.5) < 0.3;
const random = seededRandom(2);

export const HARD_CASES: [string, Problem][] = [
  ['a lens of 1e12', problemOn(square, { permeability: (x, y) => (inLens(x, y) ? 1e12 : 1) })],
  ['an isle of 1e-12', problemOn(square, { permeability: (x, y) => (inLens(x, y) ? 1e-12 : 1) })],
  [
    'a barrier of 1e-12',
    problemOn(square, { permeability: (x) => (Math.abs(x - 0.5) < 0.1 ? 1e-12 : 1) }),
  ],
  [
    'a lens between barriers',
    problemOn(square, {
      permeability: (x) => (Math.abs(Math.abs(x - 0.5) - 0.2) < 0.05 ? 1e-12 : 1),
    }),
  ],
  [
    'twelve decades',
    problemOn(square, { permeability: () => 10 ** (-12 * random.uniform() ** 3) }),
  ],
  ['K = 1e-18', problemOn(square, { permeability: (x) => 1e-18 * (1 + x) })],
  ['K = 1e18', problemOn(square, { permeability: (x) => 1e18 * (1 + x) })],
  ['a closed box', problemOn(square, { source: (x) => x - 0.5, boundary: () => undefined })],
  ['one cell', problemOn(unitMesh('quadrilateral', 1))],
  [
    'a graph with no loop',
    problemOn(unitMesh('quadrilateral', 1), {
      source: () => 1,
      boundary: (x) => (x < 1e-12 ? { pressure: 1 } : undefined),
    }),
  ],
];

export async function expectAgreement(problem: Problem, solution: Solution, within: number) {
  const reference = await solveProblem(problem, {
    method: 'hybrid',
    backend: 'cpu',
    tolerance: 1e-11,
  });
  const flows = ({ flux, linkOutflow }: Solution) => [...flux, ...linkOutflow];
  expect(reference.report.status).toBe('converged');
  expect(solution.report.status).toBe('converged');
  expect(solution.report.massImbalance).toBeLessThan(1e-12);
  expect(solution.report.history).toHaveLength(solution.report.iterations + 1);
  expect(solution.report.history.every(Number.isFinite)).toBe(true);
  expect(relativeError(flows(solution), flows(reference))).toBeLessThan(within);
  expect(relativeError(solution.pressure, reference.pressure)).toBeLessThan(within);
}
