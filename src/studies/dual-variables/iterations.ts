// Tables 4.3 to 4.8.
import { systemOfBlocks } from '../../linalg/constrained/blocks.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import type { Variant } from '../../methods/dual-variable/methods.ts';
import type { Unreduced } from '../../methods/dual-variable/unreduced.ts';
import { relativeDistance } from '../arioli/comparison.ts';
import { atLeast, atMost, between, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { fieldSystem, randomLoad, type Run, run } from './model.ts';

const SIZES = [5, 10, 15, 20, 30, 40];
const CYCLE_ENTRIES = [3360, 47120, 226780, 697840, 3436160, 10706080];
/** Beyond this size the factors of QR take minutes. */
const LARGEST_QR = 20;

interface Column {
  /** In the paper. */
  readonly name: string;
  /** Iterations at each of `SIZES`, and on the smallest field problem, k1san. */
  readonly printed?: readonly number[];
  readonly field?: number;
}

const COLUMNS: Record<Variant, Column> = {
  cycles: { name: '2.1 UN', printed: [71, 163, 252, 346, 523, 670], field: 2635 },
  qr: { name: '2.1 QR', printed: [22, 22, 22, 22], field: 44 },
  'semi-normal': { name: '2.1 SN', printed: [20, 21, 21, 21] },
  continuity: { name: '3.1 plain', field: 650 },
  'continuity-block-diagonal': {
    name: '3.1 IP',
    printed: [62, 103, 144, 186, 260, 331],
    field: 184,
  },
  'continuity-constraint': { name: '3.1 IQ', printed: [35, 64, 93, 118, 174, 230], field: 76 },
  'continuity-nash-sofer': { name: '3.1 NS', printed: [55, 108, 160, 212, 311, 412], field: 3156 },
  'continuity-qr': { name: '3.1 QR', printed: [18, 19, 21, 21], field: 93 },
  'continuity-semi-normal': { name: '3.1 SN', printed: [14, 16, 15, 15] },
  schur: { name: 'Schur plain', field: 6632 },
  'schur-ic': { name: 'Schur IC', field: 221 },
};
const VARIANTS = Object.keys(COLUMNS) as Variant[];
const [PLAIN, IP, IQ] = [
  'continuity',
  'continuity-block-diagonal',
  'continuity-constraint',
] as const;
const PLOTTED: readonly Variant[] = ['cycles', 'qr', IP, IQ];

export type Runs = Partial<Record<Variant, Run>>;

function isOrthogonal(variant: Variant): boolean {
  return variant.endsWith('qr') || variant.endsWith('semi-normal');
}

function ratio(over: Run | undefined, under: Run | undefined): number {
  return (over?.iterations ?? NaN) / (under?.iterations ?? NaN);
}

/** Fills `runs` as it goes. */
export async function* tableRows(
  n: number,
  system: Unreduced,
  runs: Runs,
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  const at = SIZES.indexOf(n);
  for (const variant of VARIANTS) {
    if (isOrthogonal(variant) && n > LARGEST_QR) continue;
    const { name, printed } = COLUMNS[variant];
    const result = (runs[variant] = await run(system, { variant, scaling: 'scalar', pacer }));
    const row = iterationRow(`n = ${n}: iterations, ${name}`, variant, result, printed?.[at]);
    yield PLOTTED.includes(variant) ? plotted(row, 'iterations', name, n) : row;
  }

  const entries = runs.cycles?.entries ?? NaN;
  const quantity = `n = ${n}: non-zeros in the cycle basis`;
  yield plotted(near(quantity, entries, CYCLE_ENTRIES[at], 0, 'published'), 'storage', 'Cycles', n);
  if (runs.qr) {
    const row = atLeast(`n = ${n}: numbers in Q and R`, runs.qr.entries, entries, 'published');
    yield plotted(row, 'storage', 'QR', n);
  }
  yield atMost(`n = ${n}: iterations, IQ over IP`, ratio(runs[IQ], runs[IP]), 0.99, 'published');
  yield atMost(
    `n = ${n}: iterations, IP over plain`,
    ratio(runs[IP], runs[PLAIN]),
    0.99,
    'recomputed',
  );
}

function iterationRow(
  quantity: string,
  variant: Variant,
  { iterations }: Run,
  printed: number | undefined,
): StudyRow {
  if (variant === 'qr' || variant === 'semi-normal') {
    return between(quantity, iterations, 18, 25, 'recomputed');
  }
  if (isOrthogonal(variant)) return atMost(quantity, iterations, 30, 'recomputed');
  if (variant !== 'cycles' || !printed) return shown(quantity, iterations, printed);
  return within(quantity, iterations, printed, 0.3, 'published');
}

export function* growthRows(coarse: Runs, fine: Runs): Generator<StudyRow> {
  for (const variant of [IQ, IP, PLAIN]) {
    const quantity = `iterations at n = 15 over n = 5, ${COLUMNS[variant].name}`;
    yield between(quantity, ratio(fine[variant], coarse[variant]), 1.8, 3.2, 'recomputed');
  }
}

/** With sources and given fluxes. */
export async function* agreementRows(
  system: Unreduced,
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  const load = randomLoad(system, true);
  const factor = await factorisePaced(systemOfBlocks(system).matrix, pacer, { kind: 'indefinite' });
  const direct = factor.solve(load);
  const cuts = [0, system.a.rowCount, system.a.rowCount + system.cellCount, load.length];
  for (const variant of VARIANTS) {
    const { solution } = await run(system, { variant, scaling: 'scalar', pacer }, load);
    const errors = [0, 1, 2].map((k) =>
      relativeDistance(
        solution.subarray(cuts[k], cuts[k + 1]),
        direct.subarray(cuts[k], cuts[k + 1]),
      ),
    );
    const quantity = `worst error of u, p and λ against the direct solve, ${COLUMNS[variant].name}`;
    yield atMost(quantity, Math.max(...errors), 1e-5, 'exact');
  }
}

export async function* fieldRows({ pacer }: StudyContext): AsyncGenerator<StudyRow> {
  const system = fieldSystem();
  const runs: Runs = {};
  for (const variant of VARIANTS) {
    const { name, field } = COLUMNS[variant];
    const result = (runs[variant] = await run(system, { variant, scaling: 'diagonal', pacer }));
    yield shown(`layers: iterations, ${name}`, result.iterations, field);
  }
  yield atLeast('layers: iterations, UN over IQ', ratio(runs.cycles, runs[IQ]), 5, 'published');
  yield atMost('layers: iterations, IQ over IP', ratio(runs[IQ], runs[IP]), 0.99, 'published');
}
