import { CancelledError } from '../../../core/errors.ts';
import { Pacer } from '../../../core/pacer.ts';
import { maxAbs } from '../../../linalg/vector.ts';
import { nearestPart, type Part, pickPart } from '../../../mesh/pick.ts';
import { countUnknowns, type UnknownCounts } from '../../../methods/inspection/counts.ts';
import {
  type CellBalance,
  cellBalance,
  type CellMatrices,
  cellMatrices,
} from '../../../methods/inspection/element.ts';
import {
  type Iterates,
  runIterates,
  type SteppedPreconditioner,
} from '../../../methods/inspection/iterates.ts';
import {
  type MatrixWindow,
  type SparsityPicture,
  sparsityPicture,
} from '../../../methods/inspection/sparsity.ts';
import type { Spectrum } from '../../../methods/inspection/spectrum.ts';
import {
  type OpenSystem,
  openSystem,
  type SystemKind,
  type Unknowns,
} from '../../../methods/inspection/systems.ts';
import { massDefects, totalFlows } from '../../../problem/balance.ts';
import { standardForm } from '../../../problem/standard-form.ts';
import type { Problem } from '../../../problem/types.ts';
import type { QueryContext } from '../../api.ts';

/** Holds the last thing of its kind that was made for a problem. A failure is not kept. */
class Latest<T> {
  private readonly held = new WeakMap<Problem, { key: string; value: Promise<T> }>();

  get(problem: Problem, key: string, make: () => Promise<T>): Promise<T> {
    const last = this.held.get(problem);
    if (last?.key === key) return last.value;
    const value = make();
    this.held.set(problem, { key, value });
    value.catch(() => this.held.delete(problem));
    return value;
  }
}

const systems = new Latest<OpenSystem>();
const runs = new Latest<Iterates>();
const running = new Map<string, AbortController>();

/** Cancels the last task of the same name, and is cancelled by the next one or by an edit. */
function supersede({ signal }: QueryContext, task: string): AbortSignal {
  const controller = new AbortController();
  running.get(task)?.abort();
  running.set(task, controller);
  return AbortSignal.any([signal, controller.signal]);
}

function systemOf({ problem, signal }: QueryContext, kind: SystemKind): Promise<OpenSystem> {
  return systems.get(problem, kind, () =>
    openSystem(standardForm(problem).problem, kind, new Pacer(signal)),
  );
}

function runOf(
  { problem, signal }: QueryContext,
  preconditioner: SteppedPreconditioner,
): Promise<Iterates> {
  return runs.get(problem, preconditioner, () =>
    runIterates(standardForm(problem), preconditioner, new Pacer(signal)),
  );
}

export function partAt(
  { problem }: QueryContext,
  point: readonly number[],
  reach: number,
  only?: Part['kind'],
): Part | undefined {
  return pickPart(problem.mesh, point, reach, only);
}

export function partNear(
  { problem }: QueryContext,
  point: readonly number[],
  kind: Part['kind'],
): Part {
  return nearestPart(problem.mesh, point, kind);
}

export interface CellReading extends CellMatrices {
  readonly balance?: CellBalance;
}

export function readCell({ problem, fields }: QueryContext, cell: number): CellReading {
  if (cell >= problem.mesh.cellCount) throw new CancelledError();
  return { ...cellMatrices(problem, cell), balance: fields && cellBalance(problem, fields, cell) };
}

/** `condition` is the code of its boundary condition, if it has one. */
export function readFace(
  { problem, fields }: QueryContext,
  face: number,
): { flux?: number; condition?: number } {
  const condition: number | undefined =
    problem.boundary.kinds[problem.mesh.boundaryFaces.indexOf(face)];
  return { flux: fields?.flux[face], condition };
}

export function counts({ problem }: QueryContext): UnknownCounts {
  return countUnknowns(standardForm(problem).problem);
}

export async function unknowns(context: QueryContext, kind: SystemKind): Promise<Unknowns> {
  const { faces, cells, fluxes } = await systemOf(context, kind);
  return { faces, cells, fluxes };
}

/** `viewer` tells apart the plots that are on show at once. */
export async function sparsity(
  context: QueryContext,
  viewer: string,
  kind: SystemKind,
  window: MatrixWindow,
  assembled?: number,
): Promise<SparsityPicture> {
  const pacer = new Pacer(supersede(context, viewer));
  const system = await systemOf(context, kind);
  if (window.row + window.span > system.operator.size) throw new CancelledError();
  return sparsityPicture(system, window, pacer, assembled);
}

export async function spectrum(
  context: QueryContext,
  viewer: string,
  kind: SystemKind,
  scaled: boolean,
): Promise<Spectrum> {
  const pacer = new Pacer(supersede(context, viewer));
  const { spectrumOf } = await import('../../../methods/inspection/spectrum.ts');
  return spectrumOf(await systemOf(context, kind), pacer, { scaled });
}

export async function iterates(
  context: QueryContext,
  preconditioner: SteppedPreconditioner,
): Promise<Omit<Iterates, 'fieldsAt'>> {
  const { residuals, converged } = await runOf(context, preconditioner);
  return { residuals, converged };
}

/** Puts an iterate on the stage. Returns its worst mass defect, over the solution's inflow. */
export async function showIterate(
  context: QueryContext,
  preconditioner: SteppedPreconditioner,
  step: number,
): Promise<number> {
  const signal = supersede(context, 'iterate');
  const fields = await (await runOf(context, preconditioner)).fieldsAt(step, new Pacer(signal));
  if (signal.aborted) throw new CancelledError();
  const { problem, solution = fields } = context;
  context.preview?.({ fields, label: `CG step ${step}` });
  return maxAbs(massDefects(problem, fields)) / (totalFlows(problem, solution).inflow || 1);
}

export function showSolution(context: QueryContext): void {
  supersede(context, 'iterate');
  context.preview?.(undefined);
}
