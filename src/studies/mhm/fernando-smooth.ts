import { l2Errors } from '../../analysis/errors.ts';
import type { OptionValues } from '../../core/options.ts';
import { fittedSlope } from '../../core/slope.ts';
import type { Mesh } from '../../mesh/types.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { divergenceError } from './measures.ts';
import { refinedByRegion, SINES, solveBy, triangles } from './problems.ts';

/** By degree, at n = 16: α, then the L2 and H1 errors of the pressure, and H1 of the enriched one. */
const BY_ALPHA = [
  [
    [0, 9.013e-3, 5.02e-1, 5.02e-1],
    [0.1, 9.225e-3, 5.021e-1, 5.253e-1],
    [1, 1.132e-2, 5.031e-1, 7.357e-1],
  ],
  [
    [0, 1.103e-4, 1.341e-2, 1.341e-2],
    [0.1, 1.113e-4, 1.341e-2, 1.364e-2],
    [1, 1.218e-4, 1.352e-2, 1.584e-2],
  ],
];
/** By degree, on 8 triangles: the H1 error with 4, 8 and 16 pieces, the rate in L2, the least in H1. */
const BY_PIECES = [
  { errors: [4.247e-1, 1.061e-1, 2.663e-2], l2Rate: 3.0, least: 1.85 },
  { errors: [4.016e-2, 6.451e-3, 1.081e-3], l2Rate: 3.5, least: 2.35 },
];

/** m × m blocks of two L-shapes, each of three rectangles of two triangles. */
export function ellMesh(m: number): Mesh {
  return triangles(m, { grid: [3 * m, 2 * m] });
}

interface Errors {
  readonly size: number;
  readonly unknowns: number;
  readonly pressure: number;
  readonly velocity: number;
  divergence(): number;
}

/** The errors of PGMHM on one mesh, by its options. Its local problems are kept between calls. */
function errorsOn(
  mesh: Mesh,
  context: StudyContext,
): (size: number, options: OptionValues) => Promise<Errors> {
  const problem = SINES.on(mesh);
  const memory = new Map<string, unknown>();
  return async (size, options) => {
    const solution = await solveBy(problem, 'pgmhm', options, { ...context, memory });
    return {
      size,
      unknowns: solution.report.unknowns,
      ...l2Errors(
        mesh,
        solution,
        SINES.exact,
        3 + Number(options.degree) + Number(mesh.cellCount < 600),
      ),
      divergence: () => divergenceError(mesh, solution, SINES.source),
    };
  };
}

function rateOf(runs: readonly Errors[], error: (run: Errors) => number): number {
  const last = runs.slice(-2);
  return -fittedSlope(
    last.map(({ size }) => size),
    last.map(error),
  );
}

/** Section 6.1, with smaller and smaller macro cells and undivided faces. */
export async function* meshBasedRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const degree of [0, 1]) {
    const solve = errorsOn(triangles(16), context);
    for (const [alpha, l2, h1, enrichedH1] of BY_ALPHA[degree]) {
      const options = { macroCells: 'cells', degree, alpha };
      const label = `triangles, n = 16, ℓ = ${degree}, α = ${alpha}`;
      const plain = await solve(16, options);
      const enriched = await solve(16, { ...options, pressure: 'enriched' });
      yield within(`${label}: L2 error`, plain.pressure, l2, 0.01, 'recomputed');
      yield within(`${label}: H1 error`, plain.velocity, h1, 0.01, 'recomputed');
      yield within(
        `${label}: H1 error, enriched`,
        enriched.velocity,
        enrichedH1,
        0.01,
        'recomputed',
      );
    }

    for (const shape of ['triangles', 'L-shapes']) {
      const [plain, enriched]: Errors[][] = [[], []];
      const ells = shape === 'L-shapes';
      // For ℓ = 0 the L2 error on L-shapes comes to its rate late, from above.
      const finest = context.full ? 32 : ells && degree === 0 ? 24 : 12;
      for (const n of [finest / 4, finest / 2, finest]) {
        const solve = errorsOn(ells ? ellMesh(n) : triangles(n), context);
        const options = { macroCells: ells ? 'ells' : 'cells', boxes: n, degree };
        const run = await solve(n, options);
        plain.push(run);
        if (!ells) enriched.push(await solve(n, { ...options, pressure: 'enriched' }));
        const row = shown(`${shape}, ℓ = ${degree}, ${n} blocks a side: H1 error`, run.velocity);
        yield plotted(row, `degree-${degree}`, `smaller ${shape}`, run.unknowns);
      }
      const label = `smaller ${shape}, ℓ = ${degree}: rate`;
      yield near(
        `${label} in H1`,
        rateOf(plain, (run) => run.velocity),
        degree + 1,
        0.15,
        'published',
      );
      yield near(
        `${label} in L2`,
        rateOf(plain, (run) => run.pressure),
        degree + 2,
        0.15,
        'published',
      );
      if (enriched.length === 0) continue;
      yield near(
        `${label} in H1, enriched`,
        rateOf(enriched, (run) => run.velocity),
        degree + 1,
        0.15,
        'published',
      );
      // The divergence is weighted by the diameter of the domain. The paper claims ℓ, and convergence.
      const hdiv = rateOf(enriched, (run) =>
        Math.hypot(run.velocity, Math.SQRT2 * run.divergence()),
      );
      yield atLeast(
        `${label} in H(div), enriched`,
        hdiv,
        Math.max(degree - 0.15, 0.5),
        'published',
      );
    }
  }
}

/** Section 6.1, with fixed macro cells, and as many pieces on a face as edges of the sub-mesh. */
export async function* spaceBasedRows(context: StudyContext): AsyncIterable<StudyRow> {
  const families = [
    { name: '8 triangles', coarse: triangles(2), macroCells: 'regions', levels: [2, 3, 4] },
    {
      name: '16 triangles',
      coarse: triangles(2, { diagonal: 'crisscross' }),
      macroCells: 'regions',
      levels: [2, 3],
    },
    {
      name: '32 L-shapes',
      coarse: ellMesh(4),
      macroCells: 'ells',
      levels: context.full ? [1, 2, 3] : [1, 2],
    },
  ];
  for (const [degree, { errors, l2Rate, least }] of BY_PIECES.entries()) {
    for (const { name, coarse, macroCells, levels } of families) {
      const runs: Errors[] = [];
      for (const [k, level] of levels.entries()) {
        const pieces = 2 ** level;
        const solve = errorsOn(refinedByRegion(coarse, level), context);
        const run = await solve(pieces, { macroCells, boxes: 4, degree, pieces });
        runs.push(run);
        const label = `${name}, ℓ = ${degree}, ${pieces} pieces: H1 error`;
        const row =
          coarse.cellCount === 8
            ? within(label, run.velocity, errors[k], 0.01, 'recomputed')
            : shown(label, run.velocity);
        yield plotted(row, `degree-${degree}`, `more pieces on ${name}`, run.unknowns);
      }
      const label = `more pieces on ${name}, ℓ = ${degree}: rate`;
      const [h1, l2] = [rateOf(runs, (run) => run.velocity), rateOf(runs, (run) => run.pressure)];
      yield atLeast(
        `${label} in H1`,
        h1,
        macroCells === 'ells' ? degree + 1.25 : least,
        'published',
      );
      if (coarse.cellCount !== 8) continue;
      yield near(`${label} in L2`, l2, l2Rate, 0.15, 'recomputed');
      if (degree > 0) continue;
      const { unknowns, velocity } = runs[2];
      yield near('8 triangles, ℓ = 0, 16 pieces: unknowns', unknowns, 264, 0, 'recomputed');
      const rival = await errorsOn(triangles(16), context)(16, { macroCells: 'cells', degree });
      yield near('512 triangles, ℓ = 0: unknowns', rival.unknowns, 1312, 0, 'recomputed');
      yield atMost(
        'H1 error with 264 unknowns on faces over that with 1312',
        velocity / rival.velocity,
        1,
        'published',
      );
    }
  }
}
