import { InputError } from '../core/errors.ts';
import { checkCellCount } from '../core/limits.ts';
import { connectCells, type FaceFinder, localFace, neighbourCell } from './faces.ts';
import { describeCell, measureCells } from './geometry.ts';
import { orientCells } from './orientation.ts';
import { SHAPES } from './shapes.ts';
import type { ElementList, Group, Marks, Mesh, MeshSource } from './types.ts';

/** A mesh does not span an axis along which it is this thin against its longest side. */
const THINNESS = 1e-12;

/** Checks the cells, orients them, finds their faces and measures them. */
export function buildMesh(source: MeshSource): Mesh {
  const cellCount = source.cells.shapes.length;
  if (cellCount === 0) throw new InputError('the mesh has no cells.');
  checkCellCount(cellCount);
  const { coordinates, regions = [], marks, grid, joins, sheets } = source;
  const nodeCount = coordinates.length / 3;
  const { dimension } = SHAPES[source.cells.shapes[0]];
  const bounds = boundCells(source);
  const axes = sheets ? [0, 1, 2] : spannedAxes(bounds, dimension);
  const cells = orientCells(source, axes);
  const { topology, find } = connectCells({ ...source, cells }, nodeCount);
  const mesh: Mesh = {
    coordinates,
    cells,
    regions,
    marks,
    grid,
    ...(joins && { joins }),
    ...(sheets && { sheets }),
    dimension,
    axes,
    bounds,
    nodeCount,
    cellCount,
    ...topology,
    ...measureCells({ coordinates, cells }),
    faceGroups: marks ? matchMarks(marks, find, dimension) : [],
  };
  if (joins) checkJoins(mesh);
  else checkOverlaps(mesh);
  return mesh;
}

/** Elements that all have one shape. */
export function uniformElements(shape: number, nodes: Int32Array): ElementList {
  const size = SHAPES[shape].nodes.length;
  const count = nodes.length / size;
  const nodeStart = new Int32Array(count + 1);
  for (let element = 1; element <= count; element++) nodeStart[element] = element * size;
  return { shapes: new Uint8Array(count).fill(shape), nodeStart, nodes };
}

/** The box round the nodes in use, each of which must exist and be finite. */
function boundCells({ coordinates, cells, sheets }: MeshSource): Mesh['bounds'] {
  const min = Float64Array.from(sheets?.box.min ?? [Infinity, Infinity, Infinity]);
  const max = Float64Array.from(sheets?.box.max ?? [-Infinity, -Infinity, -Infinity]);
  for (let cell = 0, k = 0; cell < cells.shapes.length; cell++) {
    for (; k < cells.nodeStart[cell + 1]; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = coordinates[3 * cells.nodes[k] + axis];
        if (!Number.isFinite(value)) {
          const label = cells.labels?.[cell] ?? cell + 1;
          throw new InputError(`cell ${label} has a node that is missing or not finite.`);
        }
        if (value < min[axis]) min[axis] = value;
        if (value > max[axis]) max[axis] = value;
      }
    }
  }
  return { min: [min[0], min[1], min[2]], max: [max[0], max[1], max[2]] };
}

function spannedAxes({ min, max }: Mesh['bounds'], dimension: number): number[] {
  const sides = max.map((high, axis) => high - min[axis]);
  const axes = [0, 1, 2].filter((axis) => sides[axis] > THINNESS * Math.max(...sides));
  return axes.length >= dimension ? axes : [0, 1, 2].slice(0, dimension);
}

function matchMarks({ elements, groups }: Marks, find: FaceFinder, dimension: number): Group[] {
  const nodeOrders = SHAPES.map(({ nodes }) => nodes.map((_, k) => k));
  return groups
    .map((group) => {
      const faces = new Set<number>();
      for (const element of group.members) {
        const shape = elements.shapes[element];
        if (SHAPES[shape].dimension !== dimension - 1) continue;
        const face = find(elements.nodes, elements.nodeStart[element], nodeOrders[shape]);
        if (face >= 0) faces.add(face);
      }
      return { ...group, members: Int32Array.from(faces).sort() };
    })
    .filter((group) => group.members.length > 0);
}

/**
 * Where cells fill their space, two that share a face must run round it in opposite senses.
 * Otherwise they lie on the same side of it: one is a duplicate, or the mesh is folded.
 */
function checkOverlaps(mesh: Mesh): void {
  if (mesh.dimension < 2 || mesh.axes.length > mesh.dimension) return;
  for (let face = 0; face < mesh.faceCount; face++) {
    const start = mesh.faceStart[face];
    const cell = mesh.faceCells[start];
    if (neighbourCell(mesh, face, cell) < 0) continue;
    for (let k = start + 1; k < mesh.faceStart[face + 1]; k++) {
      const other = mesh.faceCells[k];
      const sameSense = faceSense(mesh, cell, face) === faceSense(mesh, other, face);
      if (!sameSense && k === start + 1) continue;
      const twin = describeCell(mesh, sameSense ? cell : mesh.faceCells[start + 1]);
      throw new InputError(`${describeCell(mesh, other)} duplicates or overlaps ${twin}.`);
    }
  }
}

function checkJoins(mesh: Mesh): void {
  const { faceStart, faceCells } = mesh;
  for (let face = 0; face < mesh.faceCount; face++) {
    for (let k = faceStart[face] + 1; k < faceStart[face + 1]; k++) {
      if (faceCells[k] !== faceCells[k - 1]) continue;
      throw new InputError(
        `two edges of ${describeCell(mesh, faceCells[k])} are joined to each other.`,
      );
    }
  }
}

/** Which way `cell` runs round `face`, judged by node numbers alone. */
function faceSense(mesh: Mesh, cell: number, face: number): boolean {
  const { shapes, nodeStart, nodes } = mesh.cells;
  const local = SHAPES[shapes[cell]].faces[localFace(mesh, cell, face)];
  const first = nodeStart[cell];
  const size = local.length;
  if (size === 2) return nodes[first + local[0]] < nodes[first + local[1]];
  let lowest = 0;
  for (let k = 1; k < size; k++)
    if (nodes[first + local[k]] < nodes[first + local[lowest]]) lowest = k;
  return (
    nodes[first + local[(lowest + 1) % size]] < nodes[first + local[(lowest + size - 1) % size]]
  );
}
