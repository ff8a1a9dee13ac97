import type { Mesh } from '../mesh/types.ts';

/** A number on each piece of the skeleton, or on each macro cell. */
export interface SkeletonValues {
  readonly id: string;
  readonly label: string;
  readonly at: 'piece' | 'macro';
  readonly values: Float64Array;
  readonly scale?: 'linear' | 'log';
}

/** The macro faces and their pieces, as plain data. A facet is a segment or a flat polygon. */
export interface SkeletonOutline {
  readonly macroCount: number;
  /** The macro cell of each cell of the problem's mesh. */
  readonly macroOf: Int32Array;
  /** Two macro cells for each face; the second is -1 on the boundary. */
  readonly faceCells: Int32Array;
  /** Face f has pieces `pieceStart[f]` up to `pieceStart[f + 1]`: one, if it has no unknowns. */
  readonly pieceStart: Int32Array;
  /** Piece p has facets `facetStart[p]` up to `facetStart[p + 1]`, in order in two dimensions. */
  readonly facetStart: Int32Array;
  /** Facet k has corners `cornerStart[k]` up to `cornerStart[k + 1]`, with x, y, z in `corners`. */
  readonly cornerStart: Int32Array;
  readonly corners: Float64Array;
  /** The unknowns that live on piece p are `unknowns[unknownStart[p]]` and on, lowest degree first. */
  readonly unknownStart: Int32Array;
  readonly unknowns: Int32Array;
}

/** A field on one macro cell's own mesh. It may jump between cells. */
export interface MacroField {
  readonly mesh: Mesh;
  /** 1 for a scalar, or one for each of `mesh.axes`. Of a complex field, the real part. */
  readonly components: number;
  /** At each corner of each cell, in the order of `mesh.cells.nodes`. */
  readonly values: Float64Array;
}

/** What a multiscale solution of any physics tells of its skeleton. */
export interface SolutionSkeleton {
  readonly outline: SkeletonOutline;
  readonly values: readonly SkeletonValues[];
  /** The basis function of a face unknown. A function, so it stays in the thread that solved. */
  basisFunction(unknown: number): MacroField[];
}
