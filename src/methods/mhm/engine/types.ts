/**
 * The one sign convention. The multiplier λ is the flux along n_F of what the physics conserves:
 * -K grad p · n for Darcy, -σ n for a solid, (p I - ν grad u) n for Stokes, -(1/ρ) ∂u/∂n for waves.
 * Macro cell K sees the outflow s λ, with s = n_F · n_K. With C_vi = ⟨s ψ_i, v⟩ on its boundary,
 *
 *     A u + C λ = F   in each macro cell,      Σ_K (Cᵀ u + D λ - G) = 0   on the skeleton.
 *
 * The second says that u is weakly continuous, and that it is g where G_i = ⟨s ψ_i, g⟩.
 * Complex vectors and dense blocks hold the real and then the imaginary part of each entry in turn,
 * and no product takes a conjugate.
 */
import type { Pacer } from '../../../core/pacer.ts';
import type { ComplexMatrix } from '../../../linalg/direct/complex.ts';
import type { MatrixKind } from '../../../linalg/direct/multifrontal.ts';
import type { SparseMatrix } from '../../../linalg/sparse.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Progress } from '../../../problem/types.ts';
import type { LocalGeometry, Skeleton, TraceTable } from './geometry-types.ts';

export type * from './geometry-types.ts';

/** All that a local problem is given. It holds no global number, so equal jobs have equal results. */
export interface LocalJob<Data = unknown> {
  /** The sub-mesh. */
  readonly mesh: Mesh;
  readonly traces: TraceTable;
  readonly data: Data;
}

/** What `LocalSystem.expand` is told in place of a column of C. */
export const LOAD_RESPONSE = -1;
export const KERNEL_MODE = -2;

export interface LocalSystem {
  /** A. If it is complex so are F, D, G and all results, and there is no kernel. */
  readonly matrix: SparseMatrix | ComplexMatrix;
  /** Of A away from its kernel. A complex symmetric matrix is 'indefinite'. */
  readonly kind: MatrixKind;
  /**
   * C, with a row for each unknown. Its columns are the cell's multipliers; then the problem's
   * `sharedCount` unknowns; then any global unknowns of this cell alone, such as a well's rate.
   */
  readonly coupling: SparseMatrix | ComplexMatrix;
  /** F. */
  readonly load: Float64Array;
  /** D, row by row, square in the columns of C: a Robin term, or the energy of an imposed trace. */
  readonly direct?: Float64Array;
  /** G, for each column of C. */
  readonly traceLoad?: Float64Array;
  /**
   * The null vectors z of A and Aᵀ, each of which gets a global unknown. All other responses have
   * w · u = 0 for each w of `weights`: M z, to make them orthogonal to the kernel in L2.
   */
  readonly kernel?: { readonly modes: Float64Array[]; readonly weights: Float64Array[] };
  /**
   * True if λ is imposed strongly: the unknowns that it fixes are left out of u, and their columns
   * of the matrix make C and D. The test that the local space sees every multiplier is then skipped.
   */
  readonly strong?: boolean;
  /** What that test looks at in place of C, where u holds no values on the boundary. */
  readonly tested?: SparseMatrix;
  /** Turns the unknowns of one response into the field that is kept. By default they are it. */
  expand?(unknowns: Float64Array, column: number): Float64Array;
  /** Plain data to hand back with the result. */
  readonly extra?: unknown;
}

export type LocalProblem<Data = unknown> = (
  job: LocalJob<Data>,
) => LocalSystem | Promise<LocalSystem>;

/**
 * A local problem with u eliminated. Its `size` coefficients are those of the columns of C and then
 * those of the kernel's modes Z; the field is `particular` + Σ coefficient × response.
 */
export interface Condensed {
  readonly size: number;
  readonly kernelCount: number;
  readonly complex: boolean;
  readonly symmetric: boolean;
  /** [D - Cᵀ A⁺ C, Cᵀ Z; Zᵀ C, 0], row by row. */
  readonly block: Float64Array;
  /** [G - Cᵀ A⁺ F; Zᵀ F]. */
  readonly load: Float64Array;
  /** One field after another, each as long as `particular`: -A⁺ C, and then Z. */
  readonly responses: Float64Array;
  /** A⁺ F. */
  readonly particular: Float64Array;
  /** For each side in turn, the Gram matrix of its columns of C; absent if λ is imposed strongly. */
  readonly visibility?: Float64Array;
  /** With `keepFactors`, what `solveAgain` needs. */
  readonly factors?: unknown;
  readonly extra?: unknown;
}

/** The global system, as a hook meets it. Rows and columns are global unknowns. */
export interface GlobalTerms {
  readonly locals: readonly Condensed[];
  /** The global unknown of each of a macro cell's coefficients. Multiplier i is unknown i. */
  unknownsOf(macro: number): Int32Array;
  /** The first shared unknown, and the first of the constraints' multipliers. */
  readonly firstShared: number;
  readonly firstConstraint: number;
  add(row: number, column: number, real: number, imaginary?: number): void;
  addLoad(row: number, real: number, imaginary?: number): void;
}

export interface MultiscaleProblem<Data = unknown> {
  readonly skeleton: Skeleton;
  /** An id in local-problems.ts, which workers can run; or a function, which runs in this thread. */
  readonly local: string | LocalProblem<Data>;
  /** The coefficients and loads of one macro cell. With an id they must be plain data. */
  data(macro: number, geometry: LocalGeometry): Data;
  /** Global unknowns that every local problem has a column for, such as a mean pressure's. */
  readonly sharedCount?: number;
  /** Global unknowns that only `terms` knows. */
  readonly constraintCount?: number;
  /** Adds face terms and constraints. It must keep a symmetric system symmetric. */
  terms?(system: GlobalTerms): void;
  readonly keepFactors?: boolean;
  /** What to do if the spaces prove inadmissible, as a sentence: "Raise the local degree to 3." */
  readonly advice?: string;
}

/** A method's own context will do. */
export interface MultiscaleContext {
  readonly pacer?: Pacer;
  /** Keeps the condensed local problems from one solve to the next. */
  readonly memory?: Map<string, unknown>;
  /** The most threads to use; 0 keeps the work in this one. By default, as many as pay. */
  readonly workers?: number;
  onProgress?(progress: Progress): void;
}

export interface MultiscaleSolution {
  readonly skeleton: Skeleton;
  readonly locals: readonly Condensed[];
  /** Every global unknown: multipliers, shared ones, constraints', and then each cell's own. */
  readonly values: Float64Array;
  /** How many were solved for: all but the prescribed. */
  readonly unknowns: number;
  /** Relative, of the global system. */
  readonly residual: number;
  /** How many local problems were solved, and not found in the memory; and on how many workers. */
  readonly solved: number;
  readonly workers: number;
  readonly seconds: { readonly local: number; readonly global: number };
  unknownsOf(macro: number): Int32Array;
  /** A macro cell's share of `values`. The first are its multipliers, as in its `TraceTable`. */
  coefficients(macro: number): Float64Array;
  /** The solution in a macro cell, in the layout of its local problem. */
  field(macro: number): Float64Array;
  /** The multiscale basis function of a global unknown, on the macro cells where it lives. */
  basisFunction(unknown: number): { readonly macro: number; readonly field: Float64Array }[];
}
