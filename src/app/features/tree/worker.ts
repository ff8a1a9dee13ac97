import { CancelledError, InputError } from '../../../core/errors.ts';
import { findRecord, type OptionValues, resolveOptions } from '../../../core/options.ts';
import { Pacer } from '../../../core/pacer.ts';
import type { LinearOperator } from '../../../linalg/sparse.ts';
import { assembleMixed } from '../../../methods/dual-graph/mixed-system.ts';
import { CycleBasis } from '../../../methods/null-space/basis.ts';
import { nullSpace } from '../../../methods/null-space/method.ts';
import {
  type Course,
  followIterates,
  iterateAt,
  type LoopPicture,
  pictureLoop,
  pictureTree,
  type TreePicture,
} from '../../../methods/null-space/pictures.ts';
import { CYCLE_PRECONDITIONERS } from '../../../methods/null-space/preconditioners.ts';
import { growTree, TREES } from '../../../methods/null-space/trees.ts';
import { solveProblem } from '../../../methods/solve-problem.ts';
import { type StandardForm, standardForm } from '../../../problem/standard-form.ts';
import type { Problem } from '../../../problem/types.ts';
import type { Point } from '../../../view/projection.ts';
import type { QueryContext } from '../../api.ts';

const MAX_STEPS = 1000;
/** The course goes this far below η, but not to where the error of the reference would show. */
const BEYOND_ETA = 1e-3;
const LEAST_ERROR = 1e-7;

interface Grown {
  readonly kind: string;
  readonly standard: StandardForm;
  readonly basis: CycleBasis;
}

const grown = new WeakMap<Problem, Grown>();
let showing = new AbortController();

function grow({ problem }: QueryContext, kind: string): Grown {
  let last = grown.get(problem);
  if (last?.kind === kind) return last;
  const verdict = nullSpace.accepts(problem);
  if (verdict !== true) throw new InputError(`This scene has no spanning tree: ${verdict}.`);
  const standard = standardForm(problem);
  const system = assembleMixed(standard.problem);
  const basis = new CycleBasis(system, growTree(system, findRecord(TREES, kind, 'tree')));
  grown.set(problem, (last = { kind, standard, basis }));
  return last;
}

/** The scene's own if it is solved on a tree, and else the defaults. */
function optionsOf({ scene: { solver } }: QueryContext): OptionValues {
  return resolveOptions(nullSpace.options, solver?.method === nullSpace.id ? solver.options : {});
}

function precondition(
  context: QueryContext,
  basis: CycleBasis,
  pacer: Pacer,
): Promise<LinearOperator> {
  const { preconditioner } = optionsOf(context);
  return findRecord(CYCLE_PRECONDITIONERS, preconditioner, 'preconditioner').build(basis, pacer);
}

export function tree(context: QueryContext, kind: string): TreePicture {
  return pictureTree(grow(context, kind).basis);
}

export function loop(context: QueryContext, kind: string, point: Point): LoopPicture | undefined {
  return pictureLoop(grow(context, kind).basis, point);
}

/** Without an η from the scene, it is the mean cell size h, as a share of the domain's. */
export async function course(
  context: QueryContext,
  kind: string,
): Promise<Course & { eta: number }> {
  const { signal } = context;
  const { standard, basis } = grow(context, kind);
  const { cellCount, dimension } = standard.problem.mesh;
  const options = optionsOf(context);
  const eta = Number(options.eta) || cellCount ** (-1 / dimension);
  const solution = await solveProblem(
    standard.problem,
    { backend: 'cpu', tolerance: 1e-10 },
    { signal },
  );
  const pacer = new Pacer(signal);
  const goal = Math.max(BEYOND_ETA * eta, LEAST_ERROR);
  const setting = { delay: Number(options.delay), goal, maxSteps: MAX_STEPS, pacer };
  const preconditioner = await precondition(context, basis, pacer);
  return { ...(await followIterates(basis, preconditioner, solution, setting)), eta };
}

export async function showIterate(
  context: QueryContext,
  kind: string,
  step: number,
): Promise<void> {
  showing.abort();
  showing = new AbortController();
  const signal = AbortSignal.any([context.signal, showing.signal]);
  const pacer = new Pacer(signal);
  const { standard, basis } = grow(context, kind);
  const fields = await iterateAt(basis, await precondition(context, basis, pacer), step, pacer);
  if (signal.aborted) throw new CancelledError();
  context.preview?.({ fields: standard.restore(fields), label: `Null-space step ${step}` });
}

export function showSolution(context: QueryContext): void {
  showing.abort();
  context.preview?.(undefined);
}
