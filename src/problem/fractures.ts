// Fractures in a rock, and channels in the fractures: layers of falling dimension that trade water.
import type { Group } from '../mesh/types.ts';
import type { FlowFields, Problem } from './types.ts';

/**
 * How a layer meets the one that it lies in. `conforming` gives each wall of a fracture a pressure
 * of its own; the others are Březina's, under which the host's pressure is continuous across it.
 */
export const COUPLINGS = ['conforming', 'compatible', 'naive', 'p0', 'p1'] as const;
export type Coupling = (typeof COUPLINGS)[number];

/** Where the cells of a layer lie in its host. A cell with no face and no points hangs outside. */
export interface Contact {
  /** The host's face that each cell is, or -1. Each side of that face has a flux of its own. */
  readonly faces: Int32Array;
  /** Any other cell c has the points `pointStart[c]` up to `pointStart[c + 1]`, host by host. */
  readonly pointStart: Int32Array;
  /** x, y, z and weight of each: a rule that is exact for quadratics within each host cell. */
  readonly points: Float64Array;
  /** The host cell of each point. */
  readonly hosts: Int32Array;
}

/**
 * All fractures, or all channels, as a problem of their own. Its K is multiplied by the aperture.
 * Each side of its mesh has its own flux, and `mesh.boundaryFaces` lists whatever faces can take a
 * condition: a junction on the rock's boundary is one. `mesh.regions` has the cells of each
 * fracture, in the order of `Fractures.names`.
 */
export interface FractureLayer extends Problem {
  readonly contact: Contact;
  /** Those of `namedBoundaries` that have conditions of their own, and not the rock's. */
  readonly ownEnds: readonly Group[];
  /** Of each cell; for a channel, its cross-section. */
  readonly apertures: Float64Array;
  readonly porosity: Float64Array;
  /** σ of each cell: its gain per measure and unit excess of the host's pressure, over all walls. */
  readonly exchange: Float64Array;
  /** The sides that reach their junction only through a barrier, with the conductance of that. */
  readonly plugs: ReadonlyMap<number, number>;
}

export interface Fractures {
  readonly coupling: Coupling;
  readonly names: readonly string[];
  /** Whether each is a barrier: tighter than the rock across, and no better along. */
  readonly blocks: readonly boolean[];
  /** The fractures, then the channels if there are any. */
  readonly layers: readonly FractureLayer[];
}

/** The rock's problem, then those of its layers. */
export function levelsOf(problem: Problem): readonly Problem[] {
  return [problem, ...(problem.fractures?.layers ?? [])];
}

/** The rock's fields, then those of its layers. */
export function fieldLevels(fields: FlowFields): readonly FlowFields[] {
  return [fields, ...(fields.layers ?? [])];
}

export function hangsOutside({ faces, pointStart }: Contact, cell: number): boolean {
  return faces[cell] < 0 && pointStart[cell] === pointStart[cell + 1];
}
