import { clipInterval } from '../mesh/clip.ts';
import { locatorOf } from '../mesh/locate.ts';

import type { Mesh, Vector3 } from '../mesh/types.ts';

/** The part of a segment in one cell, as shares of the way along it. */
export interface Piece {
  readonly cell: number;
  readonly enter: number;
  readonly leave: number;
}

/** Shares of the segment's length below this are round-off. */
const SLIVER = 1e-12;
/** Lets a segment that runs along a face count as inside, as a share of the cell. */
const TOUCH = 1e-13;

/**
 * Cuts a segment into pieces, in order, on a mesh that fills its plane or space. A stretch along a
 * face goes to one of the face's cells. A warped face counts as its mean plane.
 */
export function cutSegment(mesh: Mesh, from: Vector3, to: Vector3): Piece[] {
  const along = (share: number): number[] => from.map((x, i) => x + share * (to[i] - x));
  const length = Math.hypot(...to.map((x, i) => x - from[i]));
  if (!(length > 0 && Number.isFinite(length))) return [];

  // Short stretches have small boxes, which keeps the candidates few on a diagonal.
  const stretches = Math.ceil(mesh.cellCount ** (1 / mesh.dimension));
  const candidates = new Set<number>();
  for (let k = 0; k < stretches; k++) {
    const [a, b] = [along(k / stretches), along((k + 1) / stretches)];
    const min = a.map((x, i) => Math.min(x, b[i]));
    const max = a.map((x, i) => Math.max(x, b[i]));
    for (const cell of locatorOf(mesh).cellsInBox(min, max)) candidates.add(cell);
  }

  const [start, end] = [from, to].map((point) => mesh.axes.map((axis) => point[axis]));
  const interval = new Float64Array(2);
  const clipped = [...candidates].flatMap((cell) =>
    clipInterval(mesh, cell, start, end, interval, TOUCH)
      ? [{ cell, enter: interval[0], leave: interval[1] }]
      : [],
  );
  const pieces: Piece[] = [];
  let reached = 0;
  for (const { cell, enter, leave } of clipped.sort((a, b) => a.enter - b.enter)) {
    if (leave - Math.max(enter, reached) <= SLIVER) continue;
    pieces.push({ cell, enter: enter - reached > SLIVER ? enter : reached, leave });
    reached = leave;
  }
  return pieces;
}
