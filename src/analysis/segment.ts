import { locatorOf } from '../mesh/locate.ts';
import { SHAPES } from '../mesh/shapes.ts';
import type { Mesh, Vector3 } from '../mesh/types.ts';

/** The part of a segment in one cell, as shares of the way along it. */
export interface Piece {
  readonly cell: number;
  readonly enter: number;
  readonly leave: number;
}

/** Shares of the segment's length below this are round-off. */
const SLIVER = 1e-12;
/** A segment this near to a face at both its ends, relative to its length, runs along the face. */
const ALONGSIDE = 1e-10;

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

  const clipped = Array.from(candidates, (cell) => clip(mesh, cell, from, to, ALONGSIDE * length));
  const pieces: Piece[] = [];
  let reached = 0;
  for (const { cell, enter, leave } of clipped.sort((a, b) => a.enter - b.enter)) {
    if (leave - Math.max(enter, reached) <= SLIVER) continue;
    pieces.push({ cell, enter: enter - reached > SLIVER ? enter : reached, leave });
    reached = leave;
  }
  return pieces;
}

const normal = new Float64Array(3);

/** Cyrus and Beck's clipping against the cell's faces. A miss has `leave` below `enter`. */
function clip(mesh: Mesh, cell: number, from: Vector3, to: Vector3, slack: number): Piece {
  const { coordinates: x, cells, axes } = mesh;
  const first = cells.nodeStart[cell];
  let enter = 0;
  let leave = 1;
  for (const face of SHAPES[cells.shapes[cell]].faces) {
    const at = (k: number, i: number): number =>
      x[3 * cells.nodes[first + face[k % face.length]] + i];
    normal.fill(0);
    if (face.length === 1) {
      normal[axes[0]] = at(0, axes[0]) - mesh.cellCentroids[3 * cell + axes[0]];
    } else if (face.length === 2) {
      normal[axes[0]] = at(1, axes[1]) - at(0, axes[1]);
      normal[axes[1]] = at(0, axes[0]) - at(1, axes[0]);
    } else {
      for (let i = 0; i < 3; i++) {
        const [j, k] = [(i + 1) % 3, (i + 2) % 3];
        normal[i] =
          (at(2, j) - at(0, j)) * (at(3, k) - at(1, k)) -
          (at(2, k) - at(0, k)) * (at(3, j) - at(1, j));
      }
    }
    const scale = Math.hypot(normal[0], normal[1], normal[2]) * face.length;
    let start = 0;
    let end = 0;
    for (let k = 0; k < face.length; k++) {
      for (let i = 0; i < 3; i++) {
        start += (normal[i] * (from[i] - at(k, i))) / scale;
        end += (normal[i] * (to[i] - at(k, i))) / scale;
      }
    }
    if (Math.abs(start) <= slack && Math.abs(end) <= slack) continue;
    if (start > 0 && end > 0) leave = -1;
    else if (start > 0) enter = Math.max(enter, start / (start - end));
    else if (end > 0) leave = Math.min(leave, start / (start - end));
  }
  return { cell, enter, leave };
}
