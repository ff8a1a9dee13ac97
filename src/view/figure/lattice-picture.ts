import type { DisplayField } from '../fields.ts';
import { latticeIndex, latticeSize, latticeTriangles } from '../lattice.ts';
import type { PlaneGeometry } from '../plane-geometry.ts';

/** More small triangles than this would make a file too large for what they add. */
const MOST_TRIANGLES = 40_000;

/** A field on lattices as one at the nodes of smaller triangles, which paths can draw. */
export function onSmallTriangles(
  geometry: PlaneGeometry,
  field: DisplayField,
): { geometry: PlaneGeometry; field: DisplayField } | undefined {
  const { order, detail } = field;
  if (!order || !detail) return undefined;
  const count = geometry.positions.length / 6;
  let steps = order;
  while (steps > 1 && (order % steps !== 0 || count * steps ** 2 > MOST_TRIANGLES)) steps--;
  const stride = order / steps;
  const places: [number, number][] = [];
  for (let j = 0; j <= steps; j++) for (let i = 0; i + j <= steps; i++) places.push([i, j]);
  const corners = latticeTriangles(steps).map((index) => places[index]);
  const positions = new Float32Array(2 * count * corners.length);
  const owners = new Float32Array(positions.length);
  for (let triangle = 0, at = 0; triangle < count; triangle++) {
    const p = geometry.positions.subarray(6 * triangle);
    for (const [i, j] of corners) {
      for (const axis of [0, 1]) {
        positions[at + axis] =
          p[axis] + (i * (p[2 + axis] - p[axis]) + j * (p[4 + axis] - p[axis])) / steps;
      }
      owners[at + 1] = triangle * latticeSize(order) + latticeIndex(order, stride * i, stride * j);
      at += 2;
    }
  }
  return {
    geometry: { ...geometry, positions, owners },
    field: { ...field, positions: detail, at: 'node' },
  };
}
