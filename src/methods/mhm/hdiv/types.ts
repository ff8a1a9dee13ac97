import type { Problem } from '../../../problem/types.ts';
import type { MixedPolynomials } from '../../higher-order/interior.ts';

/**
 * A hanging edge. The mesh takes both its sides for boundary: the `whole` face of the larger cell,
 * and the faces of the smaller cells, which cover it.
 */
export interface Tie {
  readonly whole: number;
  readonly parts: readonly TiedPart[];
}

/** The share of the whole face at which a part starts and ends. It runs the other way. */
export interface TiedPart {
  readonly face: number;
  readonly start: number;
  readonly end: number;
}

/** A problem cut into macro cells. */
export interface Layout {
  readonly problem: Problem;
  readonly macroOf: Int32Array;
  readonly macroCount: number;
  /** Each comes before those that end on it. The problem's conditions on their faces are to be ignored. */
  readonly ties: readonly Tie[];
  /** Where one well is shared out among the links of several cells: the well of each link. */
  readonly wellOf?: readonly number[];
}

/** A solution on the micro cells. */
export interface MixedFields extends MixedPolynomials {
  /** The mean on each cell. */
  readonly pressure: Float64Array;
  readonly flux: Float64Array;
  readonly linkOutflow: Float64Array;
}
