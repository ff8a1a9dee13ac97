import type { Mesh } from '../../../mesh/types.ts';

/** Macro cells: connected groups of the cells of one mesh, which are then called micro cells. */
export interface Partition {
  readonly mesh: Mesh;
  /** The macro cell of each micro cell. */
  readonly macroOf: Int32Array;
  readonly cells: readonly MacroCell[];
  readonly faces: readonly MacroFace[];
}

export interface MacroCell {
  /** Micro cells, in rising order. */
  readonly members: Int32Array;
  /** Macro faces, in rising order. A *side* is an index into this list. */
  readonly faces: readonly number[];
}

/** A connected set of micro faces between two macro cells, or on the boundary. It may be jagged. */
export interface MacroFace {
  /** The face's normal n_F points out of `first`. On the boundary `second` is -1. */
  readonly first: number;
  readonly second: number;
  /** On the boundary, what `FaceOptions.boundaryKind` gave for all its micro faces; else -1. */
  readonly kind: number;
  /** In two dimensions, in order along the face, with `first` on the left. */
  readonly microFaces: Int32Array;
  /** +1 where a micro face's own normal is n_F, -1 where it is the opposite. */
  readonly signs: Int8Array;
  /** Length or area. */
  readonly measure: number;
  readonly diameter: number;
  readonly flat: boolean;
  /** The mean unit normal, and then one or two unit tangents: three numbers each. */
  readonly frame: Float64Array;
  readonly chart: Chart;
}

/**
 * Coordinates from 0 to 1 on a macro face. In two dimensions s is the share of the arc length, and
 * micro face k runs from `arc[k]` to `arc[k + 1]`. In three, s = rows[0..2] · x + rows[3] and
 * t = rows[4..6] · x + rows[7]: barycentric on a triangle, and otherwise across the bounding box.
 */
export type Chart =
  { readonly arc: Float64Array } | { readonly rows: Float64Array; readonly triangular: boolean };

/**
 * A macro face's own partition. In two dimensions piece p runs from `breaks[p]` to `breaks[p + 1]`
 * in s, anywhere along the face. In three, it is the micro faces k with `pieceOf[k]` = p.
 */
export type Pieces = { readonly count: number } & (
  { readonly breaks: Float64Array } | { readonly pieceOf: Int32Array }
);

/** A point of a macro face. One object is moved from point to point. */
export interface FacePoint {
  readonly position: Float64Array;
  /** n_F there. */
  readonly normal: Float64Array;
  s: number;
  t: number;
  piece: number;
  /** An index into the face's `microFaces`. */
  micro: number;
}

/** The multipliers ψ of one macro face. They are real, and of order one. */
export interface FaceBasis {
  readonly pieces: Pieces;
  readonly count: number;
  /** Numbers in the value of one function: 1, or one for each of `mesh.axes`. */
  readonly components: number;
  /** Their coefficients, if those are data and not unknowns. */
  readonly prescribed?: Float64Array;
  /** The functions that do not vanish on a piece. */
  active(piece: number): readonly number[];
  /** Writes `components` numbers for each function of `active(point.piece)`. */
  evaluate(point: FacePoint, out: Float64Array): void;
}

/** The mesh of one local problem: the macro cell's members, each halved `level` times. */
export interface SubMesh {
  readonly mesh: Mesh;
  readonly level: number;
  /** The micro cell that each cell lies in. At level 0 it has the same nodes in the same order. */
  readonly parents: Int32Array;
  /** For each of `mesh.boundaryFaces`, the micro face that it lies in. */
  readonly rimFaces: Int32Array;
}

/**
 * A macro cell's multipliers at Gauss points of its sub-mesh's boundary, as plain data. They are
 * numbered side by side. Read it with `forEachPatch`, which explains the other arrays.
 */
export interface TraceTable {
  readonly count: number;
  readonly components: number;
  /** Side j has multipliers `sideStart[j]` up to `sideStart[j + 1]`. */
  readonly sideStart: Int32Array;
  /** For each side, +1 if n_F points out of this macro cell, else -1; and the face's `kind`. */
  readonly sideSigns: Int8Array;
  readonly sideKinds: Int32Array;
  readonly patches: Int32Array;
  readonly active: Int32Array;
  readonly numbers: Float64Array;
}

/** What a boundary face of a sub-mesh has in common with one piece: usually all of it. */
export interface Patch {
  /** An index into the sub-mesh's `boundaryFaces`; that face's cell; and which face of it it is. */
  readonly rim: number;
  readonly cell: number;
  readonly localFace: number;
  readonly side: number;
  readonly piece: number;
  /** The macro cell's multipliers that do not vanish here. None on a face without a basis. */
  readonly active: Int32Array;
  /** The unit normal out of the macro cell. */
  readonly normal: Float64Array;
  /** For each point its length or area; its ξ, η, ζ in `cell`; its x, y, z. */
  readonly weights: Float64Array;
  readonly locals: Float64Array;
  readonly positions: Float64Array;
  /** s ψ, with s = n_F · n_K, at (point × active.length + function) × components + component. */
  readonly values: Float64Array;
}

/** All that a macro cell knows of the skeleton. */
export interface LocalGeometry {
  readonly sub: SubMesh;
  readonly traces: TraceTable;
  /** The skeleton's number for each of the cell's multipliers. */
  readonly multipliers: Int32Array;
}

/** The space of multipliers, and the sub-meshes that it is tabulated on. */
export interface Skeleton {
  readonly partition: Partition;
  /** Undefined on a face without multipliers. */
  readonly bases: readonly (FaceBasis | undefined)[];
  /** Face f has multipliers `faceStart[f]` up to `faceStart[f + 1]`. */
  readonly faceStart: Int32Array;
  readonly count: number;
  /** Built when first asked for, and kept. */
  local(macro: number): LocalGeometry;
}
