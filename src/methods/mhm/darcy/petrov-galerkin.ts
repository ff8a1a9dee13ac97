/**
 * Fernando, Martins, Pereira and Valentin, A Petrov-Galerkin multiscale hybrid-mixed method for the
 * Darcy equation on polytopes. Their multiplier is -λ, so J(u, v) = Σ τ ([u], [v]) is subtracted
 * from the engine's equations, and the flux that balances is λ - τ [u].
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../../../core/errors.ts';
import { formatNumber } from '../../../core/format.ts';
import { readTensor, slotsAlong } from '../../../elements/tensor-field.ts';
import { addScaled, dot } from '../../../linalg/vector.ts';
import type { MethodResult, Problem } from '../../../problem/types.ts';
import { solveAgain } from '../engine/local-solver.ts';
import { outlineOf } from '../engine/outline.ts';
import type { Condensed, GlobalTerms, MultiscaleContext, Skeleton } from '../engine/types.ts';
import type { CellTables } from './cell-tables.ts';
import { type DarcyData, forEachBoundaryPatch } from './data.ts';
import { terminalsOf } from './element.ts';
import { darcyFields, darcyResult, macroImbalance } from './fields.ts';
import { type JumpRule, jumpRules, type TraceReader } from './jumps.ts';
import { type DarcyRun, type DarcySetup, solveDarcy } from './solve.ts';

/** Beyond this the term in the jumps, which is not coercive, may outweigh the energy. */
const SAFE_ALPHA = 1;

export interface PetrovGalerkinSettings {
  readonly alpha: number;
  /** Whether to add the response to the flux -τ [u] to the pressure. */
  readonly enriched?: boolean;
}

export interface PetrovGalerkinRun extends DarcyRun {
  readonly alpha: number;
  /** -τ [u] through each micro face, and its mean size on each piece of the skeleton. */
  readonly extraFlux: Float64Array;
  readonly pieceFlux: Float64Array;
  /** If enriched: what each macro cell's terminals gain. */
  readonly corrections?: Float64Array[];
}

/** J, with τ = α K_min / (2 H) on a face of diameter H. The rules wait for the sub-meshes. */
export function jumpForm(
  problem: Problem,
  { skeleton, element }: DarcySetup,
  alpha: number,
): { rules(): JumpRule[]; tau(rule: JumpRule): number } & Required<Pick<DarcySetup, 'terms'>> {
  const rules = (): JumpRule[] => jumpRules(skeleton, terminalsOf(element));
  const scale = (alpha * leastPermeability(problem)) / 2;
  const tau = ({ face }: JumpRule): number => scale / skeleton.partition.faces[face].diameter;
  return {
    rules,
    tau,
    terms(system, data) {
      for (const rule of rules()) {
        subtractJumps(system, rule, tau(rule), givenPressures(skeleton, rule, data));
      }
    },
  };
}

export async function solvePetrovGalerkin(
  problem: Problem,
  setup: DarcySetup,
  { alpha, enriched }: PetrovGalerkinSettings,
  context?: MultiscaleContext,
): Promise<PetrovGalerkinRun> {
  const { skeleton } = setup;
  const { rules, tau, terms } = jumpForm(problem, setup, alpha);
  const run = await solveDarcy(problem, { ...setup, terms, keepFactors: enriched }, context).catch(
    (error: unknown) => {
      if (alpha <= SAFE_ALPHA || !(error instanceof InputError)) throw error;
      throw new InputError(`${error.message} ${warning(alpha)}`);
    },
  );

  const { locals } = run.solution;
  const { pieceStart } = outlineOf(skeleton);
  const fields = locals.map((_, macro) => run.solution.field(macro));
  const loads = fields.map(({ length }) => new Float64Array(length));
  const extraFlux = new Float64Array(problem.mesh.faceCount);
  const [sizes, areas] = [0, 1].map(() => new Float64Array(pieceStart[pieceStart.length - 1]));
  for (const rule of rules()) {
    const jump = givenPressures(skeleton, rule, run.data).map((given) => -given);
    for (const side of rule.sides) addTrace(side, locals[side.macro], fields[side.macro], jump);
    const flux = jump.map((value, q) => -tau(rule) * rule.weights[q] * value);
    flux.forEach((value, q) => {
      extraFlux[rule.microFaces[q]] += rule.microSigns[q] * value;
      sizes[pieceStart[rule.face] + rule.pieces[q]] += Math.abs(value);
      areas[pieceStart[rule.face] + rule.pieces[q]] += rule.weights[q];
    });
    for (const side of rule.sides) {
      visitTrace(
        side,
        locals[side.macro],
        (q, dof, weight) => (loads[side.macro][dof] -= weight * flux[q]),
      );
    }
  }
  return {
    ...run,
    alpha,
    extraFlux,
    pieceFlux: sizes.map((size, piece) => size && size / areas[piece]),
    corrections: enriched ? loads.map((load, macro) => solveAgain(locals[macro], load)) : undefined,
  };
}

export function petrovGalerkinResult(run: PetrovGalerkinRun, tolerance: number): MethodResult {
  const { alpha, extraFlux, corrections, pieceFlux } = run;
  const fields = darcyFields(run, {
    corrections,
    extraFlux,
    skeletonValues: [
      { id: 'addedFlux', label: 'Flux added by the jumps', at: 'piece', values: pieceFlux },
    ],
  });
  const result = darcyResult(run, tolerance, fields);
  const flux = fields.flux.slice();
  addScaled(flux, -1, extraFlux);
  const value = macroImbalance(run, { ...fields, flux });
  return {
    ...result,
    notices: alpha > SAFE_ALPHA ? [warning(alpha)] : [],
    diagnostics: [
      ...(result.diagnostics ?? []),
      { id: 'multiplierImbalance', label: 'Imbalance without the added flux', value },
    ],
  };
}

function warning(alpha: number): string {
  return (
    `α = ${formatNumber(alpha)} is above ${SAFE_ALPHA}: the jumps are subtracted from the energy, ` +
    'so the system nears singularity and the answer may be far off.'
  );
}

/** Visits the weight of each terminal in one side's share of the jump at each point. */
function visitTrace(
  { sign, start, cells, terminals, weights }: TraceReader,
  local: Condensed,
  visit: (point: number, dof: number, weight: number) => void,
): void {
  const { cellStart, dofs } = (local.extra as CellTables).space;
  for (let q = 0, k = 0; q + 1 < start.length; q++) {
    for (; k < start[q + 1]; k++)
      visit(q, dofs[cellStart[cells[k]] + terminals[k]], sign * weights[k]);
  }
}

function addTrace(
  side: TraceReader,
  local: Condensed,
  field: Float64Array,
  jump: Float64Array,
): void {
  visitTrace(side, local, (q, dof, weight) => (jump[q] += weight * field[dof]));
}

/** At the rule's points: zero inside the domain. */
function givenPressures(
  skeleton: Skeleton,
  rule: JumpRule,
  data: readonly DarcyData[],
): Float64Array {
  const pressures = new Float64Array(rule.weights.length);
  if (rule.sides.length > 1) return pressures;
  const [{ macro }] = rule.sides;
  const { faces } = skeleton.partition.cells[macro];
  let at = 0;
  forEachBoundaryPatch(skeleton.local(macro).traces, data[macro], ({ side }, _, given) => {
    if (faces[side] !== rule.face) return;
    pressures.set(given, at);
    at += given.length;
  });
  return pressures;
}

/** J couples every unknown of the two macro cells. */
function subtractJumps(
  system: GlobalTerms,
  rule: JumpRule,
  tau: number,
  given: Float64Array,
): void {
  const known = given.map((value) => -value);
  const jumps = new Map<number, Float64Array>();
  for (const side of rule.sides) {
    const local = system.locals[side.macro];
    const { length } = local.particular;
    addTrace(side, local, local.particular, known);
    system.unknownsOf(side.macro).forEach((unknown, j) => {
      const jump = jumps.get(unknown) ?? new Float64Array(known.length);
      addTrace(side, local, local.responses.subarray(j * length, (j + 1) * length), jump);
      jumps.set(unknown, jump);
    });
  }
  const list = [...jumps];
  list.forEach(([row, jump], i) => {
    const weighted = jump.map((value, q) => tau * rule.weights[q] * value);
    system.addLoad(row, dot(weighted, known));
    for (let j = 0; j <= i; j++) {
      const entry = -dot(weighted, list[j][1]);
      system.add(row, list[j][0], entry);
      if (j < i) system.add(list[j][0], row, entry);
    }
  });
}

/** The least eigenvalue of K over all cells. Gershgorin's bound spares most of them the work. */
function leastPermeability({ mesh, permeability }: Problem): number {
  const slots = slotsAlong(mesh.axes);
  const d = mesh.dimension;
  const tensor = new Float64Array(6);
  let least = Infinity;
  let last = '';
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    readTensor(permeability, cell, tensor);
    let bound = Infinity;
    for (const axis of mesh.axes) bound = Math.min(bound, tensor[axis]);
    const spread = Math.abs(tensor[3]) + Math.abs(tensor[4]) + Math.abs(tensor[5]);
    if (spread === 0) least = Math.min(least, bound);
    if (bound - spread >= least || last === (last = tensor.join())) continue;
    const matrix = Matrix.from1DArray(
      d,
      d,
      slots.map((slot) => tensor[slot]),
    );
    least = Math.min(least, ...new EigenvalueDecomposition(matrix).realEigenvalues);
  }
  return least;
}
