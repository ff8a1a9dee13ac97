import type { Group } from '../mesh/types.ts';
import type { FlowFields, Problem } from '../problem/types.ts';

/** A solved problem, with what transport needs besides. */
export interface Flow {
  readonly problem: Problem;
  readonly fields: FlowFields;
  /** Of each cell; 1 by default. */
  readonly porosity?: Float64Array;
  /** The cells of each well. Without this, each of the problem's links counts as a well. */
  readonly wells?: readonly Group[];
}

/**
 * Why a streamline ends: it leaves through the boundary, enters a cell that drains it (a source,
 * when traced backward), comes to rest, or circles in an eddy of the discrete field.
 */
export type Ending = 'boundary' | 'sink' | 'source' | 'stagnation' | 'loop';

/** Where a streamline starts. */
export interface Seed {
  readonly cell: number;
  /** Reference coordinates in the cell. */
  readonly local: ArrayLike<number>;
  /** Present if `cell` is one of the fractures: how far across the aperture, from 0 to 1. */
  readonly depth?: number;
  /** The flow rate that the line stands for. */
  readonly flow?: number;
  /**
   * Between 0 and 1: the line ends once sinks that it passes through have left this share of its
   * water. Without it, the line ends at any pumping well and passes other sinks if it can.
   */
  readonly remnant?: number;
}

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
