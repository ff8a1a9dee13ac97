import { InputError } from '../../core/errors.ts';
import { darcyFields } from '../../methods/mhm/darcy/fields.ts';
import { darcySetup } from '../../methods/mhm/darcy/setup.ts';
import { solveDarcy } from '../../methods/mhm/darcy/solve.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { solveForStudy } from '../plane-problem.ts';
import type { StudyContext } from '../types.ts';

/** Macro cells along the longest side, the face degree k, and the enrichment n. */
export interface Setting {
  readonly boxes: number;
  readonly k: number;
  readonly n: number;
  readonly pieces?: number;
}

export interface Pair {
  readonly hdiv: FlowFields;
  readonly h1: FlowFields;
  /** Whether MHM-H1 had a multiplier that moves nothing. */
  readonly sawtooth: boolean;
}

/** MHM-H(div) with all of RT_{k+n} inside the macro cells, and MHM-H1 with Q_{k+n}. */
export async function solvePair(
  problem: Problem,
  { boxes, k, n, pieces = 1 }: Setting,
  context: StudyContext,
): Promise<Pair> {
  const common = { macroCells: 'boxes', boxes, degree: k, pieces, workers: 0 };
  const options = { ...common, interiorDegree: k + n, enrich: 'all' };
  const hdiv = await solveForStudy(problem, { method: 'mhm-hdiv', options }, context);
  try {
    const primal = { method: 'mhm', options: { ...common, localDegree: k + n } };
    return { hdiv, h1: await solveForStudy(problem, primal, context), sawtooth: false };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  // The sawtooth has a slope on every face, so holding one slope at zero removes it.
  const setup = darcySetup(problem, { kind: 'primal', degree: k + n }, common);
  const run = await solveDarcy(
    problem,
    { ...setup, terms: (system) => system.add(1, 1, -1) },
    { pacer: context.pacer, workers: 0 },
  );
  return { hdiv, h1: darcyFields(run), sawtooth: true };
}
