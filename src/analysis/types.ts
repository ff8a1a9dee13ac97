import type { FlowFields, Problem } from '../problem/types.ts';

/** A solved problem, with what transport needs besides. */
export interface Flow {
  readonly problem: Problem;
  readonly fields: FlowFields;
  /** Of each cell; 1 by default. */
  readonly porosity?: Float64Array;
}

/**
 * Why a streamline ends: it leaves through the boundary, enters a cell that drains it (a source,
 * when traced backward), comes to rest, or is cut short by a limit on time or on cells crossed.
 */
export type Ending = 'boundary' | 'sink' | 'source' | 'stagnation' | 'time-limit' | 'step-limit';

export interface Streamline {
  /** x, y, z of each vertex, from the seed on. Every face crossed has a vertex. */
  readonly points: Float64Array;
  /** The time at each vertex: 0 at the seed, and falling when traced backward. */
  readonly times: Float64Array;
  readonly ending: Ending;
  readonly endCell: number;
  /** The boundary face that it leaves through, or -1. */
  readonly endFace: number;
  /** The flow rate that it stands for; 0 unless it was seeded by flux. */
  readonly flow: number;
}

/** Values along a straight line: two samples in each cell, where the line enters and leaves. */
export interface Profile {
  /** From the start of the line. */
  readonly distances: Float64Array;
  /** x, y, z of each sample. */
  readonly points: Float64Array;
  readonly cells: Int32Array;
  readonly pressure: Float64Array;
  /** The Darcy velocity: x, y, z of each sample. */
  readonly velocity: Float64Array;
  /** The largest diagonal entry of K. */
  readonly permeability: Float64Array;
  /** On a plane mesh, the total across the line, from its left to its right. Otherwise NaN. */
  readonly flow: number;
}
