import { faceCentre } from '../mesh/geometry.ts';
import { CellMap } from '../mesh/mapping.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import { TRIANGLE } from '../mesh/shapes.ts';
import type { Mesh } from '../mesh/types.ts';
import { solveProblem, type SolveSettings } from '../methods/solve-problem.ts';
import { FLUX, PRESSURE, type Problem, type Solution } from '../problem/types.ts';
import type { StudyContext } from './types.ts';

export interface PlaneData {
  /** Both are sampled at centroids. */
  permeability?(x: number, y: number): number;
  source?(x: number, y: number): number;
  /** On the boundary; undefined where nothing flows. */
  pressure(x: number, y: number): number | undefined;
}

/** A problem on a plane mesh that no scene can describe. */
export function planeProblem(mesh: Mesh, data: PlaneData): Problem {
  const { cellCentroids, cellVolumes, boundaryFaces } = mesh;
  const sample = (field: (x: number, y: number) => number): Float64Array =>
    cellVolumes.map((_, cell) => field(cellCentroids[3 * cell], cellCentroids[3 * cell + 1]));
  const midpoint = new Float64Array(3);
  const given = Array.from(boundaryFaces, (face) => {
    faceCentre(mesh, face, midpoint);
    return data.pressure(midpoint[0], midpoint[1]);
  });
  return {
    mesh,
    permeability: { components: 1, values: sample(data.permeability ?? (() => 1)) },
    sources: sample(data.source ?? (() => 0)).map((density, cell) => density * cellVolumes[cell]),
    links: [],
    boundary: {
      kinds: Uint8Array.from(given, (value) => (value === undefined ? FLUX : PRESSURE)),
      values: Float64Array.from(given, (value) => value ?? 0),
      conductances: new Float64Array(given.length),
    },
    namedBoundaries: [],
    variation: {
      boundary: (k, points) =>
        given[k] === undefined
          ? undefined
          : new Float64Array(points.length / 3).map(
              (_, q) => data.pressure(points[3 * q], points[3 * q + 1]) ?? NaN,
            ),
    },
  };
}

/** ∫ of a function over each triangle. */
export function integrals(
  mesh: Mesh,
  field: (x: number, y: number, cell: number) => number,
): Float64Array {
  const rule = quadratureRule(TRIANGLE, 5);
  const map = new CellMap(mesh);
  const point = new Float64Array(3);
  return mesh.cellVolumes.map((volume, cell) => {
    map.moveTo(cell);
    let sum = 0;
    for (let q = 0; q < rule.length; q += 4) {
      map.position(rule[q], rule[q + 1], 0, point);
      sum += 2 * volume * rule[q + 3] * field(point[0], point[1], cell);
    }
    return sum;
  });
}

/** The problem on triangles, with a source that varies within them. */
export function withSource(problem: Problem, source: (x: number, y: number) => number): Problem {
  const density = (_: number, points: Float64Array): Float64Array =>
    new Float64Array(points.length / 3).map((_, q) => source(points[3 * q], points[3 * q + 1]));
  const variation = { ...problem.variation, source: density };
  return { ...problem, sources: integrals(problem.mesh, source), variation };
}

/** Solves on the CPU. A study cannot go on from an answer that has not converged. */
export async function solveForStudy(
  problem: Problem,
  settings: SolveSettings,
  { signal, memory }: StudyContext & { readonly memory?: Map<string, unknown> },
): Promise<Solution> {
  const solution = await solveProblem(problem, { ...settings, backend: 'cpu' }, { signal, memory });
  const { status, notices } = solution.report;
  if (status !== 'converged') throw new Error(notices.join(' '));
  return solution;
}
