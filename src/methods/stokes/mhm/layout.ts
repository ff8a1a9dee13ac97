import { byLabels } from '../../mhm/engine/partition.ts';
import type { Partition, Pieces } from '../../mhm/engine/types.ts';
import type { Subdivision } from '../subdivision.ts';
import type { Scheme } from '../unknowns.ts';

/** The discrete spaces: `scheme` inside the macro cells, and P_l on the pieces of their faces. */
export interface Spaces extends Scheme {
  readonly traceDegree: number;
  /** Whether the multipliers are continuous within each face. */
  readonly continuous: boolean;
}

/** The micro cells, their groups, and the pieces of each macro face, which are whole micro faces. */
export interface Layout {
  readonly subdivision: Subdivision;
  readonly partition: Partition;
  readonly pieces: readonly Pieces[];
}

/**
 * No face mixes two conditions. Continuous multipliers cannot follow the traction p n round a bend,
 * so their faces are flat.
 */
export function partitionOf(
  { problem: { mesh, conditions }, scene }: Subdivision,
  labels: ArrayLike<number>,
  { continuous }: Spaces,
): Partition {
  const distinct = [...new Set(scene.conditions)];
  return byLabels(mesh, labels, {
    jagged: !continuous,
    boundaryKind: (k) => distinct.indexOf(conditions[k]),
  });
}

/** The piece of each of a face's micro faces. */
export function pieceLabels({ partition, pieces }: Layout, face: number): Int32Array {
  const own = pieces[face];
  if ('pieceOf' in own) return own.pieceOf.slice();
  const { chart, microFaces } = partition.faces[face];
  const middle = (k: number): number =>
    'arc' in chart ? (chart.arc[k] + chart.arc[k + 1]) / 2 : 0;
  return microFaces.map((_, k) => own.breaks.findIndex((end) => end > middle(k)) - 1);
}

/** For each piece of a face, the places of its micro faces in the face's list. */
export function pieceMembers(layout: Layout, face: number): number[][] {
  const members = Array.from({ length: layout.pieces[face].count }, (): number[] => []);
  pieceLabels(layout, face).forEach((piece, k) => members[piece].push(k));
  return members;
}
