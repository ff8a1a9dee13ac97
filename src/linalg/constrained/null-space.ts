// Algorithm 2.1 of Arioli, Maryška, Rozložník and Tůma, for any saddle point.
import type { Pacer } from '../../core/pacer.ts';
import type { LinearSystem } from '../linear-system.ts';
import type { Iterate, SolverResult, SolverSetting } from '../solvers.ts';
import { type LinearOperator, multiply, multiplyTransposed, type SparseMatrix } from '../sparse.ts';
import { addScaled } from '../vector.ts';
import { blocksOf, halves, subtractProduct } from './blocks.ts';
import { cycleBasis } from './cycle-basis.ts';
import { identity, solveByRecurrence } from './iterate.ts';
import { factorQr, type SparseQr } from './sparse-qr.ts';

/** A matrix Z whose columns span the null space of Bᵀ. It does not depend on A. */
export interface NullSpaceBasis {
  /** The columns of Z. */
  readonly size: number;
  readonly bytes: number;
  /** The non-zeros of Z, or of the factors that stand for it. */
  entries(): number;
  /** out = Z w */
  expand(w: Float64Array, out: Float64Array): void;
  /** out = Zᵀx */
  restrict(x: Float64Array, out: Float64Array): void;
  /** Some x with Bᵀx = g. */
  particular(g: Float64Array, out: Float64Array): void;
  /** The y with B y = f, if there is one. */
  multipliers(f: Float64Array, out: Float64Array): void;
  /** The basis for B with its rows scaled, if that takes no new set-up. */
  reweighted?(b: SparseMatrix): NullSpaceBasis;
}

export const BASES = {
  cycles: async (b) => cycleBasis(b),
  qr: async (b, pacer) => orthonormalBasis(b, await factorQr(b, true, pacer)),
  'semi-normal': async (b, pacer) => projector(b, await factorQr(b, false, pacer)),
} satisfies Record<string, (b: SparseMatrix, pacer: Pacer) => Promise<NullSpaceBasis>>;

export type BasisId = keyof typeof BASES;

/** The last columns of Q. */
function orthonormalBasis(b: SparseMatrix, qr: SparseQr): NullSpaceBasis {
  const { pivotSlots } = qr;
  const isPivot = new Uint8Array(b.rowCount);
  for (const slot of pivotSlots) isPivot[slot] = 1;
  const freeSlots = new Int32Array(b.rowCount).map((_, i) => i).filter((i) => !isPivot[i]);
  const rotated = new Float64Array(b.rowCount);
  const onColumns = new Float64Array(b.columnCount);
  function lift(slots: Int32Array, values: Float64Array, out: Float64Array): void {
    out.fill(0);
    for (let k = 0; k < slots.length; k++) out[slots[k]] = values[k];
    qr.rotate(out, false);
  }
  function lower(slots: Int32Array, x: Float64Array, out: Float64Array): void {
    rotated.set(x);
    qr.rotate(rotated, true);
    for (let k = 0; k < slots.length; k++) out[k] = rotated[slots[k]];
  }
  return {
    size: freeSlots.length,
    bytes: 8 * qr.entries,
    entries: () => qr.entries,
    expand: (w, out) => lift(freeSlots, w, out),
    restrict: (x, out) => lower(freeSlots, x, out),
    particular(g, out) {
      onColumns.set(g);
      qr.solveTransposed(onColumns);
      lift(pivotSlots, onColumns, out);
    },
    multipliers(f, out) {
      lower(pivotSlots, f, out);
      qr.solve(out);
    },
  };
}

/** Z = I - B (RᵀR)⁻¹Bᵀ, which spans the null space without being a basis, and needs no Q. */
function projector(b: SparseMatrix, qr: SparseQr): NullSpaceBasis {
  const onColumns = new Float64Array(b.columnCount);
  const work = new Float64Array(b.rowCount);
  function multipliers(f: Float64Array, out: Float64Array): void {
    multiplyTransposed(b, f, out);
    qr.solveTransposed(out);
    qr.solve(out);
  }
  function project(x: Float64Array, out: Float64Array): void {
    // What is left of a vector in an empty null space is rounding, which no iteration can lower.
    if (b.rowCount === b.columnCount) return void out.fill(0);
    multipliers(x, onColumns);
    out.set(x);
    subtractProduct(out, b, onColumns, work);
  }
  return {
    size: b.rowCount,
    bytes: 8 * qr.entries,
    entries: () => qr.entries,
    expand: project,
    restrict: project,
    multipliers,
    particular(g, out) {
      onColumns.set(g);
      qr.solveTransposed(onColumns);
      qr.solve(onColumns);
      multiply(b, onColumns, out);
    },
  };
}

/** Zᵀ A Z */
function projectedOperator(a: SparseMatrix, basis: NullSpaceBasis): LinearOperator {
  const [x, image] = [new Float64Array(a.rowCount), new Float64Array(a.rowCount)];
  return {
    size: basis.size,
    apply(w, out) {
      basis.expand(w, x);
      multiply(a, x, image);
      basis.restrict(image, out);
    },
  };
}

/** The tolerance is on the residual of the projected system, against its first. */
export async function solveByNullSpace(
  system: LinearSystem,
  load: Float64Array,
  setting: SolverSetting,
  given?: NullSpaceBasis,
): Promise<SolverResult> {
  const { a, b } = blocksOf(system);
  const basis = given ?? (await BASES[setting.options.basis as BasisId](b, setting.pacer));
  const [f, g] = halves(load, a.rowCount);
  const solution = new Float64Array(system.size);
  const [x, y] = halves(solution, a.rowCount);
  const [particular, rest, work] = [x.slice(), x.slice(), x.slice()];
  basis.particular(g, particular);

  function recover(w: Float64Array): Float64Array {
    basis.expand(w, x);
    addScaled(x, 1, particular);
    rest.set(f);
    subtractProduct(rest, a, x, work);
    basis.multipliers(rest, y);
    return solution;
  }

  // Taking off B y first changes only the rounding, which would lie outside a projector's range.
  const projected = new Float64Array(basis.size);
  recover(projected);
  subtractProduct(rest, b, y, work);
  basis.restrict(rest, projected);

  const { monitor } = setting;
  const watch = (iterate: Iterate): unknown =>
    monitor?.({
      iteration: iterate.iteration,
      residual: iterate.residual,
      get solution() {
        return recover(iterate.solution);
      },
    });
  const result = await solveByRecurrence(
    'smoothed-cg',
    { operator: projectedOperator(a, basis) },
    projected,
    identity(basis.size),
    { ...setting, options: {}, monitor: watch },
  );
  const bytes = basis.bytes + (result.bytes ?? 0) + 6 * x.byteLength;
  return { ...result, solution: recover(result.solution), bytes };
}
