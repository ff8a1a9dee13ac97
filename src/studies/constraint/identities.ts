import type { Observation, Reading } from '../../linalg/constrained/monitors.ts';
import { multiplyTransposed } from '../../linalg/sparse.ts';
import { norm } from '../../linalg/vector.ts';
import { relativeDistance } from '../arioli/comparison.ts';
import { atMost } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { example, PRIMAL, reducedIterates, watcher } from './example.ts';

const STEPS = 10;
/** An error below this share of the first is rounding, of the direct solve as much as of the method. */
const ROUNDING = 1e-12;

/** Keeps the largest value of each quantity over all seeds. */
class Worst {
  private readonly found = new Map<string, { value: number; limit: number }>();

  add(quantity: string, limit: number, values: readonly number[]): void {
    const value = Math.max(this.found.get(quantity)?.value ?? -Infinity, ...values);
    this.found.set(quantity, { value, limit });
  }

  rows(): StudyRow[] {
    return [...this.found].map(([name, { value, limit }]) => atMost(name, value, limit, 'exact'));
  }
}

/** Sections 7 and 8, at τ = 4. */
export async function identityRows(
  seeds: readonly number[],
  { pacer }: StudyContext,
): Promise<StudyRow[]> {
  const worst = new Worst();
  for (const seed of seeds) {
    const given = example(seed, 4);
    const watch = await watcher(given, pacer);
    const steps = async (options: Record<string, string>): Promise<Reading[]> =>
      (await watch({ options, steps: STEPS })).readings.slice(1);
    const cg = await steps({ iteration: 'indefinite-cg' });
    for (const side of ['right', 'left']) {
      for (const recurrence of ['two-sided', 'simplified']) {
        const bicg = await steps({ iteration: 'bicg', side, recurrence });
        const gaps = cg.map(({ iterate }, k) => relativeDistance(bicg[k].iterate, iterate));
        worst.add(`τ = 4: iterates of ${recurrence} BiCG on the ${side} against CG`, 1e-9, gaps);
      }
    }

    const xs = cg.map(({ iterate }) => iterate.subarray(0, PRIMAL));
    const reduced = reducedIterates(given, STEPS).map((x, k) => relativeDistance(xs[k], x));
    worst.add('τ = 4: x against CG on ZᵀAZ', 1e-9, reduced);
    const misfit = new Float64Array(given.b.columnCount);
    for (const x of xs) {
      multiplyTransposed(given.b, x, misfit);
      worst.add('τ = 4: ‖Bᵀx‖', 1e-12, [norm(misfit)]);
    }

    const gmres = (await steps({ iteration: 'gmres' })).map(({ residual }) => residual);
    const qmr = await steps({ iteration: 'qmr' });
    const over = (others: readonly Reading[]): number[] =>
      gmres.map((residual, k) => residual / others[k].residual);
    const falls = gmres.slice(1).map((residual, k) => residual / gmres[k]);
    worst.add('τ = 4: residual of GMRES over the one before', 1, falls);
    worst.add('τ = 4: residual of GMRES over that of CG', 1 + 1e-9, over(cg));
    worst.add('τ = 4: residual of GMRES over that of QMR', 1 + 1e-9, over(qmr));
  }
  return worst.rows();
}

/** Each quantity over its bound, at every step above rounding. */
export function boundRows(tau: number, runs: readonly Observation[]): StudyRow[] {
  const worst = new Worst();
  for (const { readings } of runs) {
    const live = readings.filter(({ error }) => error > ROUNDING * readings[0].error);
    const add = (name: string, among: readonly Reading[], share: (r: Reading) => number): void =>
      worst.add(`τ = ${tau}: ${name}`, 1, among.map(share));
    if (tau === 4) add('error over the bound (8.2)', live, (r) => r.error / r.rateBound);
    add('gap over the bound (10.1)', readings.slice(1), (r) => r.gap / r.gapBound);
    add('error over the bound (10.3)', live, (r) => r.error / r.errorBound);
    add('error of y over the bound (10.8)', live, (r) => r.pressureError / r.pressureBound);
  }
  return worst.rows();
}
