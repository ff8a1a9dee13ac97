import { gaussianField } from '../../media/random-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atMost, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { diagonalProfile, profileError } from './measures.ts';
import { refinedByRegion, solveBy, triangles } from './problems.ts';

/** Section 6.2: square rings of K = 10⁵, 8 cells apart, one to two cells from their centres. */
export async function* inclusionRows(context: StudyContext): AsyncIterable<StudyRow> {
  const [n, coarse] = context.full ? [224, [8, 16, 32, 56, 112]] : [32, [8, 16, 32]];
  const offset = (t: number): number => {
    const place = (n * t) / 8;
    return Math.abs(place - Math.min(Math.max(Math.round(place), 1), n / 8 - 1));
  };
  const problem = planeProblem(triangles(n), {
    permeability: (x, y) => (Math.floor(8 * Math.max(offset(x), offset(y))) === 1 ? 1e5 : 1),
    source: () => 1,
    pressure: () => 0,
  });
  const profile = async (
    method: string,
    options = {},
    memory?: Map<string, unknown>,
  ): Promise<[Float64Array, number]> => {
    const solution = await solveBy(problem, method, options, { ...context, memory });
    return [diagonalProfile(problem.mesh, solution), solution.report.unknowns];
  };
  const [fine] = await profile('conforming', { degree: 2, preconditioner: 'direct' });
  const runs: number[][] = [];
  for (const boxes of coarse) {
    const options = { macroCells: 'triangles', boxes, degree: 0 };
    const memory = new Map<string, unknown>();
    const [plain, unknowns] = await profile('pgmhm', { ...options, alpha: 0 }, memory);
    const [weighted] = await profile('pgmhm', options, memory);
    if (boxes === 8) yield near('inclusions, n = 8: unknowns', unknowns, 336, 0, 'recomputed');
    runs.push([
      profileError(plain, fine),
      profileError(weighted, fine),
      profileError(weighted, plain),
    ]);
    for (const [k, name] of ['MHM', 'PGMHM'].entries()) {
      const row = shown(
        `inclusions, n = ${boxes}, ${name}: profile error`,
        runs[runs.length - 1][k],
      );
      yield plotted(row, 'inclusions', name, unknowns);
    }
  }
  for (const [k, name] of ['error of MHM', 'error of PGMHM', 'gap between them'].entries()) {
    const label = `inclusions: ${name} on the finest mesh, against the coarsest`;
    yield atMost(label, runs[runs.length - 1][k], runs[0][k], 'published');
  }
}

const SIZE = [1200, 2200];
const layerMesh = (grid: number[], more = {}): Mesh => triangles(1, { grid, size: SIZE, ...more });

/** A stand-in for the top layer of SPE10: K in each of 60 × 220 boxes, x fastest. */
export function syntheticLayer(): Float64Array {
  const { cellCentroids } = layerMesh([60, 220], { cell: 'quadrilateral' });
  const field = gaussianField(cellCentroids, {
    seed: 1,
    covariance: 'exponential',
    smoothness: 0.5,
    lengths: [200, 200, 200],
    angle: 0,
  });
  return field.map((value) => Math.exp(2 * value));
}

/** Section 6.3. Each cell of a sub-mesh takes the layer's K at its centroid. */
export async function* layerRows(
  name: string,
  layer: Float64Array,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  const on = (mesh: Mesh): Problem =>
    planeProblem(mesh, {
      permeability: (x, y) => layer[Math.floor(x / 20) + 60 * Math.floor(y / 10)],
      pressure: (_, y) => (y < 1e-6 ? 1 : y > SIZE[1] - 1e-6 ? 0 : undefined),
    });
  const reference = on(layerMesh([120, 440], { cell: 'quadrilateral' }));
  const fine = diagonalProfile(reference.mesh, await solveBy(reference, 'hybrid', {}, context));
  const modes = {
    'smaller cells': [
      [2, 3],
      [4, 7],
      [8, 15],
    ].map((grid) => ({
      mesh: refinedByRegion(layerMesh(grid, { jitter: 0.25 }), 2),
      pieces: 1,
    })),
    'more pieces': [1, 2, 4].map((pieces) => ({
      mesh: refinedByRegion(layerMesh([1, 1]), 5),
      pieces,
    })),
  };
  for (const [mode, runs] of Object.entries(modes)) {
    const errors: number[] = [];
    for (const { mesh, pieces } of runs) {
      const solution = await solveBy(
        on(mesh),
        'pgmhm',
        { macroCells: 'regions', degree: 0, pieces },
        context,
      );
      const { unknowns } = solution.report;
      errors.push(profileError(diagonalProfile(mesh, solution), fine));
      const row = shown(
        `${name}, ${mode}, ${unknowns} unknowns: profile error`,
        errors[errors.length - 1],
      );
      yield plotted(row, 'layer', mode, unknowns);
      if (pieces === 4)
        yield near(`${name}, two macro cells: unknowns`, unknowns, 14, 0, 'published');
    }
    yield atMost(
      `${name}, ${mode}: finest error against the coarsest`,
      errors[2],
      errors[0],
      'published',
    );
  }
}
