import {
  networkResidual,
  type NetworkSystem,
  type SplitVector,
} from '../../linalg/network-system.ts';
import { totalFlows } from '../../problem/balance.ts';
import type { Diagnostic, FlowFields, Problem } from '../../problem/types.ts';
import type { FaceNumbering } from '../hybrid/system.ts';
import type { Mortar, Ties } from './ties.ts';

export interface MortarState {
  readonly mortars: readonly Mortar[];
  readonly ties: Ties;
  readonly numbering: FaceNumbering;
  /** The fractures' own equations, and the heads on all their edges. */
  readonly uncoupled: NetworkSystem;
  readonly heads: SplitVector;
}

/**
 * The counts and the four balance checks of Pichot, Erhel and de Dreuzy, section 5, on fluxes that
 * nothing has repaired; and the largest jump in head across an intersection, which they do not check.
 */
export function mortarChecks(
  problem: Problem,
  fields: FlowFields,
  state: MortarState,
): Diagnostic[] {
  const { mesh } = problem;
  const { mortars, ties, numbering, uncoupled, heads } = state;
  /** What each edge's cells send into it, less what the boundary takes. */
  const jumps = new Float64Array(numbering.size);
  networkResidual(uncoupled, heads, jumps);
  let [onIntersections, onBoundary, inside] = [0, 0, 0];
  numbering.faceUnknowns.forEach((row, face) => {
    if (row < 0) return;
    const size = Math.abs(jumps[row]);
    if (ties.has(face)) onIntersections += jumps[row];
    else if (mesh.faceStart[face + 1] - mesh.faceStart[face] === 1)
      onBoundary = Math.max(onBoundary, size);
    else inside = Math.max(inside, size);
  });

  const headOn = (face: number): number =>
    heads.high[numbering.faceUnknowns[face]] + heads.low[numbering.faceUnknowns[face]];
  let [masters, slaves, mismatch] = [0, 0, 0];
  for (const { master, slave, projection } of mortars) {
    masters += master.length;
    slaves += slave.length;
    slave.forEach((face, k) => {
      let gap = headOn(face);
      for (const [other, weight] of projection[k]) gap -= weight * headOn(other);
      mismatch = Math.max(mismatch, Math.abs(gap));
    });
  }

  const { inflow, outflow } = totalFlows(problem, fields);
  const figures: [string, string, number][] = [
    ['headMismatch', 'Largest jump in head at an intersection', mismatch],
    ['netFlux', 'Net flow out of the network', outflow - inflow],
    ['intersectionFlux', 'Net flow into the intersections', onIntersections],
    ['boundaryDefect', 'Largest miss of a given flux', onBoundary],
    ['innerJump', 'Largest jump in flux on an inner edge', inside],
    ['intersections', 'Intersections', mortars.length],
    ['innerEdges', 'Edges off the intersections', mesh.faceCount - ties.size],
    ['intersectionEdges', 'Edges on intersections', ties.size],
    ['masterEdges', 'Master labels', masters],
    ['slaveEdges', 'Slave labels', slaves],
  ];
  return figures.map(([id, label, value]) => ({ id, label, value }));
}
