// Rozložník and Simoncini's method on a scene: scale the system, then precondition by [I B; Bᵀ 0].
import type { OptionValues } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import {
  type Blocks,
  scaleBlocks,
  scaled,
  systemOfBlocks,
} from '../../linalg/constrained/blocks.ts';
import { type RecurrenceId, solveByRecurrence } from '../../linalg/constrained/iterate.ts';
import { type Observation, observer, type Reading } from '../../linalg/constrained/monitors.ts';
import { constraintInverse, constraintScaling } from '../../linalg/constrained/preconditioners.ts';
import type { LinearSystem } from '../../linalg/linear-system.ts';
import { submatrix } from '../../linalg/sparse-algebra.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import type { Diagnostic, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { assembleMixed, type MixedSystem } from '../dual-graph/mixed-system.ts';
import { mixedLoad } from '../saddle-point/iterate.ts';
import { saddlePointMatrix } from '../saddle-point/system.ts';
import { solveInPasses } from './passes.ts';
import { type Reduction, scaling, type Solve, through } from './reduction.ts';
import { assembleUnreduced, hybridisation } from './unreduced.ts';

/** Enough to converge when well scaled, and to go wrong when not. */
const WATCHED_STEPS = 40;

interface ScaledSystem extends Reduction {
  readonly system: LinearSystem;
  readonly inverse: LinearOperator;
}

export async function solveWithConstraints(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const { pacer } = context;
  const options: OptionValues = { ...context.options, preconditioner: 'constraint' };
  const mixed = assembleMixed(problem);
  context.onProgress({ stage: 'preconditioning' });
  const reduction = await scaleMixed(mixed, options, pacer);
  const { system, inverse } = reduction;
  const id = options.iteration as RecurrenceId;
  const solve: Solve = (load, setting) =>
    solveByRecurrence(id, system, load, inverse, { ...setting, options });
  const result = await solveInPasses(mixed, through(reduction, solve), context);
  const diagnostics =
    options.monitors === 'on' ? summarise(await observeMixed(mixed, options, pacer)) : [];
  return { ...result, unknowns: system.size, diagnostics };
}

/** The monitors of the first pass on this system, under the method's options. */
export async function observeMixed(
  mixed: MixedSystem,
  options: OptionValues,
  pacer: Pacer,
  single = false,
): Promise<Observation> {
  const { system, reduce } = await scaleMixed(mixed, options, pacer);
  const observe = await observer(system, pacer);
  return observe(reduce(mixedLoad(mixed)), { options, steps: WATCHED_STEPS, single });
}

async function scaleMixed(
  mixed: MixedSystem,
  options: OptionValues,
  pacer: Pacer,
): Promise<ScaledSystem> {
  const hybrid = options.system === 'mixed-hybrid' ? hybridisation(mixed) : undefined;
  const given = hybrid ? assembleUnreduced(mixed.problem) : mixedBlocks(mixed);
  const { diagonal, factor } = await constraintScaling(systemOfBlocks(given), options, pacer);
  const blocks = scaleBlocks(given, diagonal);
  const { factors } = blocks;
  // The factors of Bᵀ D⁻¹ B serve the scaled B too, and were made from a matrix without rounding.
  const weight = factors[factors.length - 1] ** -2;
  function apply(g: Float64Array, y: Float64Array): void {
    factor.apply(g, y);
    for (let j = 0; j < y.length; j++) y[j] *= weight;
  }
  const reduction: Reduction = hybrid
    ? {
        reduce: (load) => scaled(hybrid.reduce(load), factors),
        recover: (load, t) => hybrid.recover(load, scaled(t, factors)),
      }
    : scaling(factors);
  return {
    ...reduction,
    system: systemOfBlocks(blocks),
    inverse: constraintInverse(blocks.b, diagonal.slice().fill(1), { size: factor.size, apply }),
  };
}

function mixedBlocks(mixed: MixedSystem): Blocks {
  const matrix = saddlePointMatrix(mixed);
  const arcs = [0, mixed.freeArcs.length] as const;
  return {
    a: submatrix(matrix, arcs, arcs),
    b: submatrix(matrix, arcs, [arcs[1], matrix.rowCount]),
  };
}

function summarise({ band, readings }: Observation): Diagnostic[] {
  const [first] = readings;
  const shares = (key: Exclude<keyof Reading, 'iterate' | 'lost'>, scale: number): number[] =>
    readings.map((reading) => reading[key] / (scale || 1));
  const residuals = shares('residual', first.residual);
  const rows: [string, string, number][] = [
    ['bandMin', 'Band of eigenvalues, α', band[0]],
    ['bandMax', 'Band of eigenvalues, β', band[1]],
    ['peakResidual', 'Highest residual', Math.max(...residuals)],
    ['bestResidual', 'Lowest residual', Math.min(...residuals)],
    ['bestCorrected', 'Lowest, once corrected', Math.min(...shares('corrected', first.residual))],
    ['bestError', 'Lowest error of the flux', Math.min(...shares('error', first.error))],
    ['residualGap', 'Gap to the recursive residual', Math.max(...shares('gap', first.residual))],
    ['drift', 'Drift off the constraints', Math.max(...shares('drift', first.error))],
  ];
  return rows.map(([id, label, value]) => ({ id, label, value }));
}
