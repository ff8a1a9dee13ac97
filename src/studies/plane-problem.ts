import { faceCentre } from '../mesh/geometry.ts';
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

/** Solves on the CPU. A study cannot go on from an answer that has not converged. */
export async function solveForStudy(
  problem: Problem,
  settings: SolveSettings,
  { signal }: StudyContext,
): Promise<Solution> {
  const solution = await solveProblem(problem, { ...settings, backend: 'cpu' }, { signal });
  const { status, notices } = solution.report;
  if (status !== 'converged') throw new Error(notices.join(' '));
  return solution;
}
