import { InputError } from '../../../core/errors.ts';
import { type OptionValues, resolveOptions } from '../../../core/options.ts';
import { Pacer } from '../../../core/pacer.ts';
import { residualPolynomial } from '../../../linalg/constrained/monitors.ts';
import { assembleMixed } from '../../../methods/dual-graph/mixed-system.ts';
import { observeMixed } from '../../../methods/dual-variable/constrained.ts';
import { constraintPreconditioned, dualVariable } from '../../../methods/dual-variable/methods.ts';
import { solveProblem } from '../../../methods/solve-problem.ts';
import { standardForm } from '../../../problem/standard-form.ts';
import type { Method } from '../../../problem/types.ts';
import type { QueryContext } from '../../api.ts';

const POLYNOMIAL_DEGREE = 5;
const SAMPLES = 240;

/** The scene's options if this is its method, and else the defaults. */
function optionsOf({ scene: { solver }, problem }: QueryContext, method: Method): OptionValues {
  const verdict = method.accepts(problem);
  if (verdict !== true) throw new InputError(`"${method.id}" does not fit this scene: ${verdict}.`);
  return resolveOptions(method.options, solver?.method === method.id ? solver.options : {});
}

export interface BandPicture {
  readonly band: readonly [number, number];
  /** The size of the residual polynomial at rising points, 1 among them. GMRES and QMR have none. */
  readonly degree: number;
  readonly points: readonly number[];
  readonly sizes: readonly number[];
  /** At each step, against the start. The residual is corrected if the scene's is. */
  readonly residuals: readonly number[];
  readonly errors: readonly number[];
  readonly drifts: readonly number[];
}

export async function band(context: QueryContext, single: boolean): Promise<BandPicture> {
  const options = optionsOf(context, constraintPreconditioned);
  const mixed = assembleMixed(standardForm(context.problem).problem);
  const seen = await observeMixed(mixed, options, new Pacer(context.signal), single);
  const coefficients = seen.coefficients.slice(0, POLYNOMIAL_DEGREE);
  const [low, high] = [Math.min(seen.band[0], 1) / 2, Math.max(seen.band[1], 1) * 1.3];
  const samples = Array.from(
    { length: SAMPLES },
    (_, k) => low * (high / low) ** (k / (SAMPLES - 1)),
  );
  const points = [...new Set([1, ...samples])].sort((a, b) => a - b);
  const { readings } = seen;
  const [residual, error] = [readings[0].residual || 1, readings[0].error || 1];
  const measure = options.correction === 'on' ? 'corrected' : 'residual';
  return {
    band: seen.band,
    degree: coefficients.length,
    points,
    sizes: points.map((at) => Math.abs(residualPolynomial(coefficients, at))),
    residuals: readings.map((reading) => reading[measure] / residual),
    errors: readings.map((reading) => reading.error / error),
    drifts: readings.map((reading) => reading.drift / error),
  };
}

export interface BasisCost {
  readonly name: string;
  readonly entries: number;
  readonly iterations: number;
  readonly converged: boolean;
}

const RIVALS = { cycles: 'Cycles', qr: 'QR', 'continuity-constraint': 'Faces, IQ' };

export async function trade(context: QueryContext): Promise<BasisCost[]> {
  const { scaling } = optionsOf(context, dualVariable);
  const costs: BasisCost[] = [];
  for (const [variant, name] of Object.entries(RIVALS)) {
    const settings = {
      ...context.scene.solver,
      method: dualVariable.id,
      options: { variant, scaling },
    };
    const { report } = await solveProblem(context.problem, settings, { signal: context.signal });
    const entries = report.diagnostics.find(({ id }) => id === 'basisEntries')?.value ?? 0;
    const { iterations, status } = report;
    costs.push({ name, entries, iterations, converged: status === 'converged' });
  }
  return costs;
}
