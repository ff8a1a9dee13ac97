import { buildMesh } from '../../../mesh/build.ts';
import { firstCell, localFace } from '../../../mesh/faces.ts';
import { faceCentre } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { faceGap, invertMap } from '../../../mesh/reference-cell.ts';
import { refineUniformly } from '../../../mesh/refine/uniform.ts';
import { SHAPES } from '../../../mesh/shapes.ts';
import { allIndices, keepCells } from '../../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../../mesh/types.ts';
import type { Partition, SubMesh } from './types.ts';

const known = new WeakMap<Partition, Map<number, SubMesh>>();

/** The sub-mesh of a macro cell. That of the level last asked for is kept with the partition. */
export function subMeshOf(partition: Partition, macro: number, level = 0): SubMesh {
  const kept = known.get(partition) ?? new Map<number, SubMesh>();
  known.set(partition, kept);
  let sub = kept.get(macro);
  if (sub?.level !== level) {
    kept.set(macro, (sub = extract(partition.mesh, partition.cells[macro].members, level)));
  }
  return sub;
}

function extract(micro: Mesh, members: Int32Array, level: number): SubMesh {
  let source = compacted(micro, members);
  for (let k = 0; k < level; k++) source = refineUniformly(source);
  const mesh = buildMesh(source);
  const brood = mesh.cellCount / members.length;
  const parents = allIndices(mesh.cellCount).map((cell) => members[Math.floor(cell / brood)]);

  const map = new CellMap(micro);
  const [centre, local] = [new Float64Array(3), new Float64Array(3)];
  const parentFace = (face: number, parent: number): number => {
    faceCentre(mesh, face, centre);
    map.moveTo(parent);
    invertMap(map, centre, local);
    const gaps = SHAPES[map.shape].faces.map((_, k) => faceGap(map.shape, k, local));
    return gaps.indexOf(Math.min(...gaps));
  };
  const rimFaces = mesh.boundaryFaces.map((face) => {
    const cell = firstCell(mesh, face);
    const which = level === 0 ? localFace(mesh, cell, face) : parentFace(face, parents[cell]);
    return micro.cellFaces[micro.cellStart[parents[cell]] + which];
  });
  return { mesh, level, parents, rimFaces };
}

/** The cells alone, with nodes numbered afresh, so that nothing tells where they came from. */
function compacted({ coordinates: x, cells }: Mesh, members: Int32Array): MeshSource {
  const { shapes, nodeStart, nodes } = keepCells({ coordinates: x, cells }, members).cells;
  const numbers = new Map<number, number>();
  const coordinates: number[] = [];
  nodes.forEach((node, k) => {
    let number = numbers.get(node);
    if (number === undefined) {
      numbers.set(node, (number = numbers.size));
      coordinates.push(x[3 * node], x[3 * node + 1], x[3 * node + 2]);
    }
    nodes[k] = number;
  });
  return { coordinates: Float64Array.from(coordinates), cells: { shapes, nodeStart, nodes } };
}
