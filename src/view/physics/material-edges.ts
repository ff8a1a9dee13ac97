import { firstCell, localFace, neighbourCell } from '../../mesh/faces.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { CellFunction, PhysicsProblem } from '../../problem/physics.ts';

/** A smaller change between neighbours, against the larger value, is no edge. */
const JUMP = 0.15;
/** A medium with edges at more than this share of its faces is better shown by its colours. */
const CROWDED = 0.25;

/** Four numbers for each edge: its two ends along the mesh's axes, and their displacements. */
export interface MaterialEdges {
  readonly ends: Float64Array;
  readonly shifts: Float64Array;
}

/** The faces of a plane mesh across which a scalar material jumps. */
export function materialEdges(
  { mesh, physics, coefficients }: PhysicsProblem,
  displacement?: CellFunction,
): MaterialEdges {
  const materials = physics.coefficients
    .filter(({ role = 'material', type }) => role === 'material' && type === 'scalar')
    .map(({ id }) => coefficients[id].values);
  const faces: number[] = [];
  for (let face = 0; face < mesh.faceCount; face++) {
    const cell = firstCell(mesh, face);
    const other = Math.max(cell, neighbourCell(mesh, face, cell));
    const jumps = materials.some(
      (own) =>
        Math.abs(own[cell] - own[other]) >
        JUMP * Math.max(Math.abs(own[cell]), Math.abs(own[other])),
    );
    if (jumps) faces.push(face);
  }

  const [ends, shifts]: number[][] = [[], []];
  const shift = new Float64Array(3);
  for (const face of faces.length > CROWDED * mesh.faceCount ? [] : faces) {
    const cell = firstCell(mesh, face);
    const shape = SHAPES[mesh.cells.shapes[cell]];
    for (const corner of shape.faces[localFace(mesh, cell, face)]) {
      const node = mesh.cells.nodes[mesh.cells.nodeStart[cell] + corner];
      displacement?.sample(cell, shape.nodes[corner], shift);
      ends.push(...mesh.axes.map((axis) => mesh.coordinates[3 * node + axis]));
      shifts.push(...mesh.axes.map((axis) => shift[axis]));
    }
  }
  return { ends: Float64Array.from(ends), shifts: Float64Array.from(shifts) };
}
