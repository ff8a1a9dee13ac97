import { gaussianField } from '../../media/random-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atMost, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { diagonalProfile, profileError } from './measures.ts';
import { refinedByRegion, solveBy, triangles } from './problems.ts';

/** The unit square in n × n boxes, with square rings of K = 10⁵ that are 8 boxes apart. */
function rings(n: number): Problem {
  const offset = (t: number): number => {
    const place = (n * t) / 8;
    return 8 * Math.abs(place - Math.min(Math.max(Math.round(place), 1), n / 8 - 1));
  };
  return planeProblem(triangles(n), {
    permeability: (x, y) => (Math.floor(Math.max(offset(x), offset(y))) === 1 ? 1e5 : 1),
    source: () => 1,
    pressure: () => 0,
  });
}

/**
 * Section 6.2. Smaller macro cells converge only once they are as thin as the rings. Among 27 × 27
 * rings that takes 100,352 of them, so there the error is shown as it rises, and more pieces must
 * bring it down.
 */
const INCLUSIONS = [
  { n: 32, mode: 'smaller cells', boxes: [8, 16, 32], judged: true },
  { n: 224, mode: 'smaller cells', boxes: [8, 16, 32], judged: false },
  { n: 224, mode: 'more pieces', pieces: [1, 7, 14], judged: true },
];

export async function* inclusionRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const { n, mode, boxes, pieces, judged } of INCLUSIONS.slice(0, context.full ? 3 : 1)) {
    const name = `${n / 8 - 1}² rings, ${mode}`;
    const problem = rings(n);
    const reference = await solveBy(
      problem,
      'conforming',
      { degree: 2, preconditioner: 'direct' },
      context,
    );
    const fine = diagonalProfile(problem.mesh, reference);
    const runs: number[][] = [];
    for (let k = 0; k < 3; k++) {
      const options = {
        macroCells: 'triangles',
        degree: 0,
        boxes: boxes?.[k] ?? 8,
        pieces: pieces?.[k] ?? 1,
      };
      const shared = { ...context, memory: new Map<string, unknown>() };
      const profiles: Float64Array[] = [];
      for (const [method, alpha] of [
        ['MHM', 0],
        ['PGMHM', 0.1],
      ] as const) {
        const solution = await solveBy(problem, 'pgmhm', { ...options, alpha }, shared);
        const { unknowns } = solution.report;
        const profile = diagonalProfile(problem.mesh, solution);
        const row = shown(
          `${name}, ${unknowns} unknowns, ${method}: profile error`,
          profileError(profile, fine),
        );
        yield plotted(row, 'inclusions', `${method}, ${name}`, unknowns);
        if (k === 0 && alpha === 0)
          yield near(`${name}: unknowns for n = 8`, unknowns, 336, 0, 'recomputed');
        profiles.push(profile);
      }
      runs.push([
        ...profiles.map((own) => profileError(own, fine)),
        profileError(profiles[1], profiles[0]),
      ]);
    }
    if (!judged) continue;
    for (const [k, what] of ['error of MHM', 'error of PGMHM', 'gap between them'].entries()) {
      yield atMost(`${name}: last ${what}, against the first`, runs[2][k], runs[0][k], 'published');
    }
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
