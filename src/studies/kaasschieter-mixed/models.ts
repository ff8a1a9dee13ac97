import { type ErrorNorms, type ExactSolution, l2Errors } from '../../analysis/errors.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { gridSource } from '../../mesh/grid.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { type PlaneData, planeProblem, solveForStudy } from '../plane-problem.ts';
import type { StudyContext, StudyPlot } from '../types.ts';

export type Rival = 'conforming' | 'mixed';
export type Cells = 'squares' | 'triangles';

/** The four columns of the thesis's tables. */
export const COLUMNS = [
  ['mixed', 'squares'],
  ['mixed', 'triangles'],
  ['conforming', 'squares'],
  ['conforming', 'triangles'],
] as const;

/** M, the number of boxes along a side. */
export const SIZES = [4, 8, 16, 32, 64];

export function citation(tables: string): string {
  return (
    'E. F. Kaasschieter, Preconditioned conjugate gradients and mixed-hybrid finite elements for ' +
    `the solution of potential flow problems, thesis, TU Delft, 1990, part IV, ${tables}`
  );
}

export function plotAgainstM(id: string, title: string, yLabel: string): StudyPlot {
  return { id, title, xLabel: 'M, boxes a side', yLabel, logX: true, logY: true };
}

/** M × M squares, or each cut along the diagonal that points towards the centre of the domain. */
export function unitSquare(kind: Cells, m: number, data: PlaneData): Problem {
  const squares = gridSource({ grid: [m, m], size: [1, 1], cell: 'quadrilateral' });
  if (kind === 'squares') return planeProblem(buildMesh(squares), data);
  const { coordinates, cells } = squares;
  const nodes: number[] = [];
  for (let box = 0; box < m * m; box++) {
    const [a, b, c, d] = cells.nodes.subarray(4 * box, 4 * box + 4);
    const isLeft = box % m < m / 2;
    const isLow = box < (m * m) / 2;
    nodes.push(...(isLeft === isLow ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
  }
  const triangles = uniformElements(TRIANGLE, Int32Array.from(nodes));
  return planeProblem(buildMesh({ coordinates, cells: triangles }), data);
}

export const isAt = (coordinate: number, value: number): boolean =>
  Math.abs(coordinate - value) < 1e-12;

export function solveBy(rival: Rival, problem: Problem, context: StudyContext): Promise<Solution> {
  const method = rival === 'mixed' ? 'hybrid' : 'conforming';
  return solveForStudy(problem, { method, tolerance: 1e-11 }, context);
}

/** The tables take a conforming velocity to be constant in each cell, from its centre. */
export function tabulatedErrors(
  mesh: Mesh,
  solution: Solution,
  exact: ExactSolution,
  order?: number,
): ErrorNorms {
  const own = solution.interior;
  const interior: Solution['interior'] = own && {
    ...own,
    velocity: (map, cell, _, out) => own.velocity(map, cell, REFERENCE_CENTROIDS[map.shape], out),
  };
  return l2Errors(mesh, { ...solution, interior }, exact, order);
}
