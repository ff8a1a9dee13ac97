import { cellWells, wellsOf } from '../supply.ts';
import type { Flow } from '../types.ts';
import type { Direction, Tracer } from './tracer.ts';

/** Names the places where streamlines end: wells, named boundaries, and the rest by kind. */
export class Destinations {
  readonly names: readonly string[];
  private readonly wells: Int32Array;
  private readonly faces = new Map<number, number>();
  private readonly fractureEnds = new Map<number, number>();

  constructor(flow: Flow, direction: Direction) {
    const wells = wellsOf(flow);
    // Where named boundaries overlap, the smallest says the most.
    const boundaries = [...flow.problem.namedBoundaries].sort(
      (a, b) => b.members.length - a.members.length,
    );
    boundaries.forEach(({ members }, k) =>
      members.forEach((face) => this.faces.set(face, wells.length + k)),
    );
    const { namedBoundaries: ends = [], ownEnds = [] } = flow.problem.fractures?.layers[0] ?? {};
    boundaries.push(...ownEnds);
    boundaries.forEach(({ name }, k) =>
      ends
        .find((end) => end.name === name)
        ?.members.forEach((face) => this.fractureEnds.set(face, wells.length + k)),
    );
    this.wells = cellWells(flow);
    this.names = [
      ...[...wells, ...boundaries].map(({ name }) => name),
      'boundary',
      direction === 'forward' ? 'sinks' : 'recharge',
    ];
  }

  /** The index in `names` of where the tracer's particle ended; -1 if it got nowhere. */
  of({ ending, cell, endFace, fractureEnd }: Tracer): number {
    if (ending === 'boundary')
      return this.faces.get(endFace) ?? this.fractureEnds.get(fractureEnd) ?? this.names.length - 2;
    if (ending !== 'sink' && ending !== 'source') return -1;
    return this.wells[cell] >= 0 ? this.wells[cell] : this.names.length - 1;
  }
}
