import { l2Errors } from '../../analysis/errors.ts';
import { fittedSlope } from '../../core/slope.ts';
import { meshNorm } from '../../methods/enriched/norms.ts';
import { standIn } from '../arioli/stand-in.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import {
  caseProblem,
  COSINE,
  divergenceError,
  type Outcome,
  runCase,
  square,
  VORTEX,
} from './cases.ts';
import { fiveSpot, fiveSpotRows } from './five-spot.ts';

/** α, and the errors in u and in p on 32 × 32 criss-cross squares. */
const COSINE_TABLE = [
  [1e-6, 0.01224, 0.02315],
  [0.1, 0.01235, 0.02316],
  [1, 0.01339, 0.02316],
];
/** The error in u at α = 0.1, by the number of squares a side. */
const COSINE_VELOCITY: Readonly<Record<number, number>> = {
  16: 4.961e-2,
  32: 1.235e-2,
  64: 3.085e-3,
};
/** α, the error in u under the plain load and the enriched one, and that in div u. */
const VORTEX_TABLE = [
  [1e-6, 5.78e-5, 1.422e-5, 4.661e-9],
  [0.1, 6.066e-5, 2.324e-5, 4.661e-4],
  [1, 1.926e-4, 1.843e-4, 4.66e-3],
];
/** Table 3: α, and the errors in u, div u, p and equation 43's norm. */
const UNSTRUCTURED_TABLE = [
  [1e-3, 0.6099, 1.6741, 8.0277, 1.8843],
  [1e-2, 0.3017, 1.6771, 1.8341, 1.7349],
  [0.1, 0.1389, 1.684, 0.2585, 1.6968],
  [1, 0.0654, 1.7011, 0.0373, 1.7047],
  [10, 0.0366, 1.8013, 0.0228, 1.8112],
];
/** α, and the error in p on 64 × 64 squares with one diagonal. */
const ONE_DIAGONAL_TABLE = [
  [0.01, 2.335],
  [0.1, 0.2693],
  [1, 0.03474],
];

const recomputed = (quantity: string, computed: number, expected: number): StudyRow =>
  within(quantity, computed, expected, 0.01, 'recomputed');

async function* cosineRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const [alpha, velocity, pressure] of COSINE_TABLE) {
    const outcome = await runCase(square(32), COSINE, { alpha }, context);
    yield recomputed(`Cosine, α = ${alpha}: error in u`, outcome.velocity, velocity);
    yield recomputed(`Cosine, α = ${alpha}: error in div u`, outcome.divergence, 1.8262);
    yield recomputed(`Cosine, α = ${alpha}: error in p`, outcome.pressure, pressure);
    yield recomputed(`Cosine, α = ${alpha}: jumps`, outcome.jumps, 0.0799);
  }
}

function formsApart({ problem, answer }: Outcome, { answer: other }: Outcome): number {
  const less = (part: 'nodal' | 'nodalFlux' | 'pressure'): Float64Array =>
    answer[part].map((value, i) => value - other[part][i]);
  const [nodal, nodalFlux, pressure] = [less('nodal'), less('nodalFlux'), less('pressure')];
  return meshNorm(problem, { space: answer.space, nodal, nodalFlux, pressure }, 0.1);
}

async function* convergenceRows(context: StudyContext): AsyncIterable<StudyRow> {
  const counts = context.full ? [16, 32, 64, 128] : [16, 32, 64];
  const runs = [];
  for (const n of counts) {
    const mesh = square(n);
    const own = await runCase(mesh, COSINE, {}, context);
    const apart = formsApart(own, await runCase(mesh, COSINE, { symmetric: false }, context));
    const rival = await solveForStudy(caseProblem(mesh, COSINE), { tolerance: 1e-11 }, context);
    const errors = l2Errors(mesh, rival, COSINE);
    runs.push({ ...own, apart, rivalVelocity: errors.velocity });

    const name = `Cosine, n = ${n}`;
    const velocity = COSINE_VELOCITY[n]
      ? recomputed(`${name}: error in u`, own.velocity, COSINE_VELOCITY[n])
      : shown(`${name}: error in u`, own.velocity);
    yield plotted(velocity, 'convergence', 'u', 1 / n);
    yield plotted(
      shown(`${name}: RT0's error in u`, errors.velocity),
      'convergence',
      'u by RT0',
      1 / n,
    );
    yield plotted(shown(`${name}: error in p`, own.pressure), 'convergence', 'p', 1 / n);
    yield near(
      `${name}: error in p over RT0's`,
      own.pressure / errors.pressure,
      1,
      0.1,
      'published',
    );
    const gap = own.correctedDivergence - divergenceError(mesh, rival.flux, COSINE);
    yield near(`${name}: corrected error in div u less RT0's`, gap, 0, 1e-8, 'exact');
    yield atMost(`${name}: worst defect per area`, own.defect, 1e-8, 'published');
  }
  const sizes = counts.map((n) => 1 / n);
  for (const [label, key, order] of [
    ['u', 'velocity', 2],
    ['div u', 'divergence', 1],
    ['p', 'pressure', 1],
    ['the jumps', 'jumps', 1],
    ['u by RT0', 'rivalVelocity', 1],
  ] as const) {
    yield near(
      `Cosine: order of ${label}`,
      fittedSlope(
        sizes,
        runs.map((run) => run[key]),
      ),
      order,
      0.1,
      'published',
    );
  }
  yield atLeast(
    'Order of the gap between the two forms',
    fittedSlope(
      sizes,
      runs.map(({ apart }) => apart),
    ),
    1.8,
    'published',
  );
}

async function* unstructuredRows(context: StudyContext): AsyncIterable<StudyRow> {
  const { mesh } = standIn(50);
  const runs: Outcome[] = [];
  for (const [alpha, velocity, divergence, pressure, combined] of UNSTRUCTURED_TABLE) {
    const outcome = await runCase(mesh, COSINE, { alpha }, context);
    runs.push(outcome);
    const name = `Stand-in Delaunay mesh, α = ${alpha}: error in`;
    yield plotted(shown(`${name} u`, outcome.velocity, velocity), 'alpha', 'u', alpha);
    yield plotted(shown(`${name} div u`, outcome.divergence, divergence), 'alpha', 'div u', alpha);
    yield plotted(shown(`${name} p`, outcome.pressure, pressure), 'alpha', 'p', alpha);
    yield shown(`${name} the mesh norm`, outcome.combined, combined);
  }
  const [weak, , , strong] = runs;
  yield atLeast(
    'Stand-in: fall of the error in p from α = 0.001 to 1',
    weak.pressure / strong.pressure,
    30,
    'published',
  );
  yield near(
    'Stand-in: ratio of the errors in div u',
    strong.divergence / weak.divergence,
    1,
    0.15,
    'published',
  );
  for (const [alpha, expected] of ONE_DIAGONAL_TABLE) {
    const { pressure } = await runCase(square(64, 'up'), COSINE, { alpha }, context);
    yield within(`One diagonal, α = ${alpha}: error in p`, pressure, expected, 0.02, 'recomputed');
  }
}

async function* vortexRows(context: StudyContext): AsyncIterable<StudyRow> {
  const mesh = square(32);
  for (const [alpha, plainError, enrichedError, divergence] of VORTEX_TABLE) {
    const name = `Vortex, α = ${alpha}`;
    const plain = await runCase(mesh, VORTEX, { alpha, plainLoad: true }, context);
    const enriched = await runCase(mesh, VORTEX, { alpha }, context);
    yield recomputed(`${name}: error in u, load (f, v)`, plain.velocity, plainError);
    yield recomputed(`${name}: error in u, load (ρf, v)`, enriched.velocity, enrichedError);
    yield recomputed(`${name}: error in div u`, plain.divergence, divergence);
    yield recomputed(`${name}: error in p`, plain.pressure, 3.02e-3);
    yield atMost(`${name}: worst defect per area`, plain.defect, 1e-10, 'published');
  }
  const errors = [];
  for (const n of [8, 16, 32])
    errors.push((await runCase(square(n), VORTEX, { plainLoad: true }, context)).divergence);
  yield near('Vortex: order of div u', fittedSlope([4, 2, 1], errors), 1.5, 0.1, 'published');
}

export const allendesEnriched: Study = {
  id: 'allendes-enriched',
  title: 'An enriched P1-P0 pair',
  citation:
    'A. Allendes, G. R. Barrenechea, E. Hernández and F. Valentin, A two-level enriched finite ' +
    'element method for a mixed problem, Mathematics of Computation 80 (2011)',
  plots: [
    {
      id: 'convergence',
      title: 'Criss-cross meshes',
      xLabel: 'H',
      yLabel: 'L² error',
      logX: true,
      logY: true,
    },
    {
      id: 'alpha',
      title: 'An unstructured mesh',
      xLabel: 'α',
      yLabel: 'L² error',
      logX: true,
      logY: true,
    },
  ],
  scene: fiveSpot(32),
  async *run(context) {
    yield* cosineRows(context);
    yield* convergenceRows(context);
    yield* unstructuredRows(context);
    yield* vortexRows(context);
    yield* fiveSpotRows(context);
  },
};
