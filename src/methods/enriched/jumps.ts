import { planeForm, readInPlane } from '../../elements/plane-tensor.ts';
import { faceArea, longestSide } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';

/**
 * The flux of u_D through each inner face for a unit jump in pressure: α (H / L)² K, after equation
 * 19. L is the longest side of the domain, which leaves α with no unit, and K the harmonic mean of
 * the two permeabilities along the normal.
 */
export function jumpConductances({ mesh, permeability }: Problem, alpha: number): Float64Array {
  const { axes, faceStart, faceCells } = mesh;
  const extent = longestSide(mesh);
  const conductances = new Float64Array(mesh.faceCount);
  const normal = new Float64Array(3);
  const k = new Float64Array(3);
  for (let face = 0; face < mesh.faceCount; face++) {
    if (faceStart[face + 1] - faceStart[face] < 2) continue;
    faceNormal(mesh, face, normal);
    const nx = normal[axes[0]];
    const ny = normal[axes[1]];
    let resistivity = 0;
    for (let at = faceStart[face]; at < faceStart[face + 1]; at++) {
      readInPlane(permeability, faceCells[at], axes, k);
      resistivity += 0.5 / planeForm(k, nx, ny, nx, ny);
    }
    conductances[face] = (alpha * (faceArea(mesh, face) / extent) ** 2) / resistivity;
  }
  return conductances;
}

/** The pressure in a face's first cell less that in its last: zero on the boundary. */
export function jumpAcross(
  { faceStart, faceCells }: Mesh,
  pressure: Float64Array,
  face: number,
): number {
  return pressure[faceCells[faceStart[face]]] - pressure[faceCells[faceStart[face + 1] - 1]];
}

/** The root of Σ H ‖[p]‖² over the inner faces. */
export function jumpNorm(mesh: Mesh, pressure: Float64Array): number {
  let sum = 0;
  for (let face = 0; face < mesh.faceCount; face++)
    sum += (faceArea(mesh, face) * jumpAcross(mesh, pressure, face)) ** 2;
  return Math.sqrt(sum);
}
