import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';

/**
 * A face's own coordinates s and t run from its first node to its second and to its last.
 * Six numbers for each face of each shape: the gradients of s and t in the reference cell.
 */
const FACE_AXES: readonly Float64Array[] = SHAPES.map(({ faces, nodes }) =>
  Float64Array.from(
    faces.flatMap((face) => {
      if (face.length === 1) return [0, 0, 0, 0, 0, 0];
      const edge = (k: number): number[] => nodes[face[k]].map((x, i) => x - nodes[face[0]][i]);
      const dot = (u: number[], v: number[]): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
      const a = edge(1);
      if (face.length === 2) return [...a.map((x) => x / dot(a, a)), 0, 0, 0];
      const b = edge(face.length - 1);
      const gram = dot(a, a) * dot(b, b) - dot(a, b) ** 2;
      const dual = (u: number[], v: number[]): number[] =>
        u.map((x, i) => (x * dot(v, v) - v[i] * dot(u, v)) / gram);
      return [...dual(a, b), ...dual(b, a)];
    }),
  ),
);

/** Writes the reference coordinates of the point s, t of a face. */
export function pointOnFace(
  shape: number,
  face: number,
  s: number,
  t: number,
  local: Float64Array,
): void {
  const { faces, nodes } = SHAPES[shape];
  const corners = faces[face];
  const last = corners.length - 1;
  blend(nodes[corners[0]], nodes[corners[Math.min(1, last)]], nodes[corners[last]], s, t, local);
}

/**
 * Turns `local`, a point on the face numbered `face` within `cell`, into the same point as `next`
 * sees it. It goes by the face's nodes, not through space, and so lands exactly on the face.
 */
export function crossFace(
  mesh: Mesh,
  cell: number,
  face: number,
  next: number,
  local: Float64Array,
): void {
  const { shapes, nodeStart, nodes } = mesh.cells;
  const corners = SHAPES[shapes[cell]].faces[face];
  readOnFace(shapes[cell], face, local);
  const first = nodeStart[cell];
  const last = corners.length - 1;
  const a = cornerAt(mesh, next, nodes[first + corners[0]]);
  const b = cornerAt(mesh, next, nodes[first + corners[Math.min(1, last)]]);
  const c = cornerAt(mesh, next, nodes[first + corners[last]]);
  blend(a, b, c, onFace[0], onFace[1], local);
}

/** Moves a reference point to the nearest point of a face. */
export function projectOnFace(shape: number, face: number, local: Float64Array): void {
  readOnFace(shape, face, local);
  pointOnFace(shape, face, onFace[0], onFace[1], local);
}

const onFace = new Float64Array(2);

/** Sets `onFace` to the s and t of a reference point, kept within the face. */
function readOnFace(shape: number, face: number, local: Float64Array): void {
  const corners = SHAPES[shape].faces[face];
  const origin = SHAPES[shape].nodes[corners[0]];
  const axes = FACE_AXES[shape];
  let s = 0;
  let t = 0;
  for (let i = 0; i < 3; i++) {
    s += axes[6 * face + i] * (local[i] - origin[i]);
    t += axes[6 * face + 3 + i] * (local[i] - origin[i]);
  }
  onFace[0] = Math.min(Math.max(s, 0), 1);
  onFace[1] = Math.min(Math.max(t, 0), corners.length === 3 ? 1 - onFace[0] : 1);
}

/** The reference coordinates that `cell` gives to one of its nodes. */
function cornerAt({ cells }: Mesh, cell: number, node: number): readonly number[] {
  let k = cells.nodeStart[cell];
  while (cells.nodes[k] !== node) k++;
  return SHAPES[cells.shapes[cell]].nodes[k - cells.nodeStart[cell]];
}

function blend(
  a: readonly number[],
  b: readonly number[],
  c: readonly number[],
  s: number,
  t: number,
  out: Float64Array,
): void {
  for (let i = 0; i < 3; i++) out[i] = a[i] + s * (b[i] - a[i]) + t * (c[i] - a[i]);
}

/**
 * As `crossFace`, between two edges that need not share nodes or lie together: the point keeps its
 * share of the way along them. `entrance` is numbered within `next`.
 */
export function crossGap(
  { cells, coordinates }: Mesh,
  cell: number,
  face: number,
  next: number,
  entrance: number,
  local: Float64Array,
): void {
  const run = (owner: number, edge: number, axis: number): number => {
    const ends = SHAPES[cells.shapes[owner]].faces[edge];
    const at = (end: number): number =>
      coordinates[3 * cells.nodes[cells.nodeStart[owner] + end] + axis];
    return at(ends[ends.length - 1]) - at(ends[0]);
  };
  let agreement = 0;
  for (let axis = 0; axis < 3; axis++)
    agreement += run(cell, face, axis) * run(next, entrance, axis);
  readOnFace(cells.shapes[cell], face, local);
  pointOnFace(cells.shapes[next], entrance, agreement > 0 ? onFace[0] : 1 - onFace[0], 0, local);
}
