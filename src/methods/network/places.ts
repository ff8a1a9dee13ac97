import { formatPoint } from '../../core/format.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';

export function describeFace(mesh: Mesh, face: number): string {
  const centre = new Float64Array(3);
  faceCentre(mesh, face, centre);
  return `the face at ${formatPoint(mesh.axes.map((axis) => centre[axis]))}`;
}

export function describeNode({ axes, coordinates }: Mesh, node: number): string {
  return `the node at ${formatPoint(axes.map((axis) => coordinates[3 * node + axis]))}`;
}
