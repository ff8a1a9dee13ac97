import { CellMap } from '../../mesh/mapping.ts';
import { invertMap, pullInside } from '../../mesh/reference-cell.ts';
import type { Mesh } from '../../mesh/types.ts';
import { latticeOn, latticeTriangles } from '../lattice.ts';
import { unitBoxOf } from '../tracing/unit-box.ts';
import type { Surface } from './surface.ts';

/** The surface with each triangle cut along a lattice. Its own vertices come first, for the edges. */
export function subdivide(surface: Surface, order: number): Surface {
  if (order === 1) return surface;
  const positions = Array.from(surface.positions);
  const cells = Array.from(surface.cells);
  const triangles: number[] = [];
  const pattern = latticeTriangles(order);
  for (let at = 0; at < surface.triangles.length; at += 3) {
    const vertices = Array.from(surface.triangles.subarray(at, at + 3));
    const corners = vertices.map((vertex) => positions.slice(3 * vertex, 3 * vertex + 3));
    for (const index of pattern) triangles.push(cells.length + index);
    for (const point of latticeOn(order, corners)) {
      positions.push(...point);
      cells.push(cells[vertices[0]]);
    }
  }
  return {
    ...surface,
    positions: Float32Array.from(positions),
    cells: Float32Array.from(cells),
    triangles: Uint32Array.from(triangles),
  };
}

/** Where each vertex lies in the reference cell of its cell: three numbers each. */
export function localPoints(mesh: Mesh, { positions, cells }: Surface): Float64Array {
  const { centre, extent } = unitBoxOf(mesh.bounds);
  const map = new CellMap(mesh);
  const locals = new Float64Array(positions.length);
  const [point, local] = [new Float64Array(3), new Float64Array(3)];
  cells.forEach((cell, vertex) => {
    if (cell !== cells[vertex - 1]) map.moveTo(cell);
    for (let i = 0; i < 3; i++) point[i] = centre[i] + extent * positions[3 * vertex + i];
    invertMap(map, point, local);
    pullInside(map.shape, local);
    locals.set(local, 3 * vertex);
  });
  return locals;
}
