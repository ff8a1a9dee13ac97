import { formatNumber } from '../../core/format.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import { InputError } from '../../core/errors.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { compareWithHybrid } from '../hybrid/comparison.ts';
import { type EnrichedAnswer, enrichedAnswer } from './answer.ts';
import { conservativeFields, enrichedFields, nodalFields } from './fields.ts';
import { jumpNorm } from './jumps.ts';
import { localSpace } from './local-space.ts';
import { meshNorm, worstDefect } from './norms.ts';
import type { EnrichedSettings } from './system.ts';

/** A pressure further from RT0's than this share of its range gets a notice. */
const TELLING_GAP = 0.1;

export async function solveEnriched(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const { options, pacer, maxIterations } = context;
  const settings: EnrichedSettings = {
    alpha: Number(options.alpha),
    symmetric: options.form === 'symmetric',
    local: localSpace(Number(options.localDegree), Number(options.localRefine)),
  };
  const answer = await enrichedAnswer(problem, settings, pacer, maxIterations).catch(
    explainSingular,
  );
  const { unknowns, history, pressure } = answer;
  const fields = chosenFields(problem, answer, settings, options.velocity);
  const { pressureGap, field, diagnostics } = await compareWithHybrid(problem, fields, context);
  const residual = history[history.length - 1];
  const gap =
    `The pressure is off that of RT0 by up to ${formatNumber(100 * pressureGap, 2)}% of its range. ` +
    'If it jumps from cell to cell, raise α. A continuous velocity also smears every step in K.';
  return {
    ...fields,
    status: residual <= context.tolerance ? 'converged' : 'stalled',
    unknowns,
    iterations: history.length - 1,
    gpuIterations: 0,
    history,
    residual,
    notices: pressureGap > TELLING_GAP ? [gap] : [],
    named: [field],
    diagnostics: [
      {
        id: 'worstDefect',
        label: 'Worst mass defect per area',
        value: worstDefect(problem, fields),
      },
      {
        id: 'jumpNorm',
        label: 'Norm of the jumps in pressure',
        value: jumpNorm(problem.mesh, pressure),
      },
      {
        id: 'meshNorm',
        label: 'Mesh-dependent norm',
        value: meshNorm(problem, answer, settings.alpha),
      },
      ...diagnostics,
    ],
  };
}

function chosenFields(
  problem: Problem,
  answer: EnrichedAnswer,
  settings: EnrichedSettings,
  choice: string | number,
): FlowFields {
  if (choice === 'nodal') return nodalFields(problem, answer);
  return choice === 'enriched'
    ? enrichedFields(problem, answer, settings)
    : conservativeFields(problem, answer);
}

function explainSingular(error: unknown): never {
  if (!(error instanceof SingularMatrixError)) throw error;
  throw new InputError(
    'the enriched system is singular to double precision: α is too small for this mesh, or the ' +
      'contrast in permeability too high. Raise α, or use the method "hybrid".',
  );
}
