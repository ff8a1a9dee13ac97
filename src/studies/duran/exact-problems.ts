import type { ExactSolution } from '../../analysis/errors.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';

/** A solution in the plane. K is 1 and the source 0 unless they are given. */
export interface PlaneSolution extends ExactSolution {
  pressure(x: number, y: number): number;
  permeability?(x: number, y: number): number;
  source?(x: number, y: number): number;
}

/** n × n squares on [low, 1]². */
export function squares(n: number, low = 0): Mesh {
  const [size, origin] = [1 - low, low].map((x) => [x, x]);
  return buildMesh(gridSource({ cell: 'quadrilateral', grid: [n, n], size, origin }));
}

/** Its pressure is given on the whole boundary. The source is integrated to all the digits needed. */
export function dirichletProblem(mesh: Mesh, exact: PlaneSolution): Problem {
  const { pressure, permeability, source } = exact;
  const problem = planeProblem(mesh, { pressure, permeability });
  if (!source) return problem;
  function density(points: Float64Array): Float64Array {
    const values = new Float64Array(points.length / 3);
    for (let q = 0; source && q < values.length; q++) {
      values[q] = source(points[3 * q], points[3 * q + 1]);
    }
    return values;
  }
  const means = cellAverages(
    mesh,
    allIndices(mesh.cellCount),
    density,
    mesh.cellCount > 1024 ? 4 : 10,
  );
  return {
    ...problem,
    sources: means.map((mean, cell) => mean * mesh.cellVolumes[cell]),
    variation: { ...problem.variation, source: (_, points) => density(points) },
  };
}

const { PI, sin, cos } = Math;

export const COSINES: PlaneSolution = {
  pressure: (x, y) => cos(PI * x) * cos(PI * y),
  velocity: (x, y) => [PI * sin(PI * x) * cos(PI * y), PI * cos(PI * x) * sin(PI * y)],
  source: (x, y) => 2 * PI * PI * cos(PI * x) * cos(PI * y),
};

/** The three factors of the steep solution, each with its first and second derivative. */
function steepFactors(
  x: number,
  y: number,
): { r: number; front: number[]; a: number[]; b: number[] } {
  const r = Math.hypot(x, y);
  const s = 100 * (r - 0.5);
  const w = 10 * PI;
  return {
    r,
    front: [Math.atan(s), 100 / (1 + s * s), (-2e4 * s) / (1 + s * s) ** 2],
    a: [1 + 0.3 * sin(w * x), 0.3 * w * cos(w * x), -0.3 * w * w * sin(w * x)],
    b: [1 + 0.5 * cos(w * y), -0.5 * w * sin(w * y), -0.5 * w * w * cos(w * y)],
  };
}

/** A circular front, times waves along both axes. */
export const STEEP: PlaneSolution = {
  pressure(x, y) {
    const { front, a, b } = steepFactors(x, y);
    return front[0] * a[0] * b[0];
  },
  velocity(x, y) {
    const { r, front, a, b } = steepFactors(x, y);
    return [
      -b[0] * ((front[1] * a[0] * x) / r + front[0] * a[1]),
      -a[0] * ((front[1] * b[0] * y) / r + front[0] * b[1]),
    ];
  },
  source(x, y) {
    const { r, front, a, b } = steepFactors(x, y);
    return -(
      (front[2] + front[1] / r) * a[0] * b[0] +
      (2 * front[1] * (x * a[1] * b[0] + y * a[0] * b[1])) / r +
      front[0] * (a[2] * b[0] + a[0] * b[2])
    );
  },
};

/** The mesh with a region for each label, which the option `macroCells: 'regions'` picks up. */
export function withMacroCells(mesh: Mesh, label: (cell: number) => number): Mesh {
  const groups: number[][] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) (groups[label(cell)] ??= []).push(cell);
  const regions = groups.map((cells, k) => ({ name: `${k}`, members: Int32Array.from(cells) }));
  return { ...mesh, regions };
}
