import { InputError } from '../core/errors.ts';
import { buildMesh } from './build.ts';
import { faceNodes } from './faces.ts';
import { faceCentre } from './geometry.ts';
import { TRIANGLE } from './shapes.ts';
import type { Mesh } from './types.ts';

/** Shrinks the edge whose middle is nearest to `at` about that middle, which flattens two triangles. */
export function pinchEdge(mesh: Mesh, at: readonly number[], share: number): Mesh {
  if (mesh.axes.length !== 2 || mesh.cells.shapes.some((shape) => shape !== TRIANGLE)) {
    throw new InputError('only a plane mesh of triangles can be pinched.');
  }
  const [u, v] = mesh.axes;
  const middle = new Float64Array(3);
  let [edge, least] = [0, Infinity];
  for (let face = 0; face < mesh.faceCount; face++) {
    faceCentre(mesh, face, middle);
    const distance = Math.hypot(middle[u] - at[0], middle[v] - at[1]);
    if (distance < least) [edge, least] = [face, distance];
  }
  const ends = new Int32Array(2);
  faceNodes(mesh, edge, ends);
  faceCentre(mesh, edge, middle);
  const coordinates = mesh.coordinates.slice();
  for (const node of ends) {
    middle.forEach(
      (x, i) => (coordinates[3 * node + i] = x + share * (coordinates[3 * node + i] - x)),
    );
  }
  const pinched = buildMesh({ ...mesh, coordinates });
  const area = ({ cellVolumes }: Mesh): number => cellVolumes.reduce((sum, part) => sum + part);
  if (Math.abs(area(pinched) / area(mesh) - 1) < 1e-10) return pinched;
  throw new InputError(
    'pinching this edge would move the boundary or fold the mesh. Pick another.',
  );
}
