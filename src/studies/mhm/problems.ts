import type { ExactSolution } from '../../analysis/errors.ts';
import type { OptionValues } from '../../core/options.ts';
import { buildMesh } from '../../mesh/build.ts';
import { type GridOptions, gridSource } from '../../mesh/grid.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import type { Mesh } from '../../mesh/types.ts';
import { refinedWithLabels } from '../../methods/mhm/engine/partition.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { type PlaneData, planeProblem, solveForStudy } from '../plane-problem.ts';
import type { StudyContext } from '../types.ts';

export const TAU = 2 * Math.PI;

/** The unit square in n × n boxes, each cut from lower left to upper right. */
export function triangles(n: number, more?: Partial<GridOptions>): Mesh {
  return buildMesh(gridSource({ grid: [n, n], size: [1, 1], cell: 'triangle', ...more }));
}

/** The same with its inner nodes moved at random, but for those that are `fixed`. */
export function shakenTriangles(n: number, fixed: (i: number, j: number) => boolean): Mesh {
  const source = gridSource({ grid: [n, n], size: [1, 1], cell: 'triangle', jitter: 0.25 });
  const { coordinates } = source;
  for (let at = 0; at < coordinates.length; at += 3) {
    const [i, j] = [Math.round(n * coordinates[at]), Math.round(n * coordinates[at + 1])];
    if (fixed(i, j)) coordinates.set([i / n, j / n], at);
  }
  return buildMesh(source);
}

/** A mesh with its edges halved `levels` times, in which each of its cells has become a region. */
export function refinedByRegion(coarse: Mesh, levels: number): Mesh {
  const regions = Array.from(coarse.cellVolumes, (_, cell) => ({
    name: `${cell}`,
    members: Int32Array.of(cell),
  }));
  return refinedWithLabels({ ...coarse, regions }, levels).mesh;
}

/** A plane problem whose source is integrated, and not sampled. */
export function smoothProblem(
  mesh: Mesh,
  data: PlaneData & Required<Pick<PlaneData, 'source'>>,
): Problem {
  const problem = planeProblem(mesh, data);
  const map = new CellMap(mesh);
  const point = new Float64Array(3);
  const sources = problem.sources.map((_, cell) => {
    map.moveTo(cell);
    const rule = quadratureRule(map.shape, mesh.cellCount > 4000 ? 3 : 8);
    let total = 0;
    for (let q = 0; q < rule.length; q += 4) {
      map.position(rule[q], rule[q + 1], 0, point);
      total +=
        rule[q + 3] * map.differentiate(rule[q], rule[q + 1], 0) * data.source(point[0], point[1]);
    }
    return total;
  });
  const source = (_: number, points: Float64Array): Float64Array =>
    new Float64Array(points.length / 3).map((_, q) =>
      data.source(points[3 * q], points[3 * q + 1]),
    );
  return { ...problem, sources, variation: { ...problem.variation, source } };
}

export interface SmoothCase {
  readonly exact: ExactSolution;
  source(x: number, y: number): number;
  on(mesh: Mesh): Problem;
}

/** K = 1 and p = wave(2πx) wave(2πy), for the cosine in a closed square or the sine with p = 0. */
function standingWave(phase: number, boundary: number | undefined): SmoothCase {
  const wave = (t: number): number => Math.cos(TAU * t - phase);
  const slope = (t: number): number => -TAU * Math.sin(TAU * t - phase);
  const source = (x: number, y: number): number => 2 * TAU ** 2 * wave(x) * wave(y);
  return {
    source,
    exact: {
      pressure: (x, y) => wave(x) * wave(y),
      velocity: (x, y) => [-slope(x) * wave(y), -wave(x) * slope(y)],
    },
    on: (mesh) => smoothProblem(mesh, { source, pressure: () => boundary }),
  };
}

export const COSINES = standingWave(0, undefined);
export const SINES = standingWave(Math.PI / 2, 0);

/** Solves on the CPU. Solves that share a `memory` share their local problems where they can. */
export function solveBy(
  problem: Problem,
  method: string,
  options: OptionValues,
  context: StudyContext & { readonly memory?: Map<string, unknown> },
): Promise<Solution> {
  return solveForStudy(problem, { method, options, tolerance: 1e-10 }, context);
}

export function diagnostic({ report }: Solution, id: string): number {
  return report.diagnostics.find((own) => own.id === id)?.value ?? NaN;
}

export function namedField({ named }: Solution, id: string): Float64Array {
  const field = named?.find((own) => own.id === id);
  if (!field) throw new Error(`There is no field ${id}.`);
  return field.values;
}
