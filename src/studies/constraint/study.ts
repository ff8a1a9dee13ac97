import type { Observation } from '../../linalg/constrained/monitors.ts';
import { mapEntries } from '../../linalg/sparse-algebra.ts';
import { modelSystem, randomLoad } from '../dual-variables/model.ts';
import { atLeast, atMost, plotted, shown } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import { example, rescaled, watcher } from './example.ts';
import { boundRows, identityRows } from './identities.ts';

type Measure = 'residual' | 'corrected' | 'error';

/** Against the start. */
function course({ readings }: Observation, measure: Measure): number[] {
  const first = measure === 'error' ? readings[0].error : readings[0].residual;
  return readings.map((reading) => reading[measure] / first);
}

function best(run: Observation, measure: Measure, steps = Infinity): number {
  return Math.min(...course(run, measure).slice(0, steps + 1));
}

function untilLost(run: Observation): Observation {
  const end = run.readings.findIndex(({ lost }) => lost);
  return end < 0 ? run : { ...run, readings: run.readings.slice(0, end + 1) };
}

function peak(run: Observation): number {
  return Math.max(...course(run, 'residual'));
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function* bandRows(runs: readonly Observation[]): Generator<StudyRow> {
  const [lows, highs] = [0, 1].map((end) => runs.map(({ band }) => band[end]));
  const reach = 2 * Math.cos(Math.PI / 26);
  yield atLeast('least α of any seed', Math.min(...lows), 4 - reach, 'exact');
  yield atMost('greatest α of any seed', Math.max(...lows), 2.35, 'recomputed');
  yield atLeast('least β of any seed', Math.min(...highs), 5.6, 'recomputed');
  yield atMost('greatest β of any seed', Math.max(...highs), 4 + reach, 'exact');
  yield shown('median α', median(lows), 2.1268);
  yield shown('median β', median(highs), 5.8275);
}

function* accuracyRows(tau: number, runs: readonly Observation[]): Generator<StudyRow> {
  const names = { residual: 'residual', corrected: 'residual after (8.5)', error: 'error of x' };
  for (const measure of ['residual', 'corrected', 'error'] as const) {
    const quantity = `τ = ${tau}: median best ${names[measure]}`;
    const value = median(runs.map((run) => best(run, measure)));
    let row = shown(quantity, value);
    if ((tau === 1 && measure === 'residual') || (tau === 100 && measure === 'error')) {
      row = atLeast(quantity, value, 1e-7, 'recomputed');
    } else if (tau === 1) {
      row = atMost(quantity, value, 1e-9, 'recomputed');
    }
    yield plotted(row, 'accuracy', names[measure], tau);
    if (tau !== 4 || measure === 'corrected') continue;
    const worst = Math.max(...runs.map((run) => best(run, measure, 25)));
    yield atMost(
      `τ = 4: ${names[measure]} within 25 steps, worst seed`,
      worst,
      1e-13,
      'recomputed',
    );
  }
  if (tau !== 100) return;
  yield atLeast(
    'τ = 100: peak residual, lowest seed',
    Math.min(...runs.map(peak)),
    1e4,
    'recomputed',
  );
}

async function* exampleRows(
  seeds: readonly number[],
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  for (const tau of [1, 4, 100]) {
    const [runs, single, cured]: Observation[][] = [[], [], []];
    for (const seed of seeds) {
      const given = example(seed, tau);
      const watch = await watcher(given, pacer);
      runs.push(await watch());
      single.push(await watch({ single: true }));
      cured.push(await (await watcher(await rescaled(given, 'chi', pacer), pacer))());
    }
    if (tau === 1) yield* bandRows(runs);
    yield* accuracyRows(tau, runs);
    const worst = Math.max(...cured.map((run) => best(run, 'residual')));
    yield atMost(`τ = ${tau}, scaled by χ: best residual, worst seed`, worst, 1e-11, 'recomputed');
    for (const [how, others] of Object.entries({
      'in single precision': single,
      'until rᵀP⁻¹r is lost': runs.map(untilLost),
    })) {
      const residual = median(others.map((run) => best(run, 'residual')));
      yield shown(`τ = ${tau}, ${how}: median best residual`, residual);
    }
    yield* boundRows(tau, runs);
  }
}

/** Figure 9.2, on a box of 5³ × 2 prisms whose A has 0.08 as its greatest eigenvalue. */
async function* flowRows({ pacer }: StudyContext): AsyncGenerator<StudyRow> {
  const n = 5;
  const system = modelSystem(n);
  const a = mapEntries(system.a, (value) => (0.08 / n) * value);
  const given = { a, b: system.b, load: randomLoad(system) };
  const plain = await watcher(given, pacer);
  const diverging = await plain();
  yield shown('prisms: α', diverging.band[0], 4e-3);
  yield shown('prisms: β', diverging.band[1], 8e-2);
  yield atLeast('prisms: peak residual of CG', peak(diverging), 100, 'published');
  yield shown('prisms: best error of CG', best(diverging, 'error'));
  const gmres = best(await plain({ options: { iteration: 'gmres' }, steps: 100 }), 'residual');
  yield atMost('prisms: best residual of GMRES', gmres, 1e-10, 'published');

  const scaled = await watcher(await rescaled(given, 'diagonal', pacer), pacer);
  for (const [iteration, name] of Object.entries({ 'indefinite-cg': 'CG', gmres: 'GMRES' })) {
    const residual = best(await scaled({ options: { iteration }, steps: 60 }), 'residual');
    const quantity = `prisms, scaled by the diagonal: residual of ${name} within 60 steps`;
    yield atMost(quantity, residual, 1e-10, 'published');
  }
}

export const rozloznikConstraint: Study = {
  id: 'rozloznik-constraint-preconditioner',
  title: 'Conjugate gradients under an indefinite preconditioner, and its scaling',
  citation:
    'M. Rozložník and V. Simoncini, Short-term recurrences for indefinite preconditioning of ' +
    'saddle point problems, SAM Research Report 2000-08, ETH Zürich, 2000',
  plots: [
    {
      id: 'accuracy',
      title: 'The best that 40 steps reach',
      xLabel: 'Divisor τ',
      yLabel: 'Against the start',
      logX: true,
      logY: true,
    },
  ],
  scene: {
    version: 1,
    title: 'A badly scaled saddle point',
    mesh: { grid: [5, 5, 5], cell: 'prism' },
    permeability: 62.5,
    boundary: { xmin: { pressure: '1 + y * z' }, xmax: { pressure: 0 } },
    solver: {
      method: 'constraint-preconditioned',
      options: { system: 'mixed-hybrid', scaling: 'none', monitors: 'on' },
    },
    view: { field: 'pressure' },
  },

  async *run(context) {
    // At τ = 1 the best residual ranges over thirteen decades, so its median needs many seeds.
    const seeds = Array.from({ length: 101 }, (_, k) => k + 1);
    yield* exampleRows(seeds, context);
    yield* await identityRows(seeds, context);
    yield* flowRows(context);
  },
};
