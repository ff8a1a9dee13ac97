import { TENSOR_SLOTS } from '../../elements/tensor-field.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { ElementList, Group, MeshSource } from '../../mesh/types.ts';
import type { DataArray } from '../dataset.ts';
import { groupNumbers } from '../group-numbers.ts';
import { encodePieces } from '../sink.ts';
import { STRAIGHT_TYPES } from './element-types.ts';

/** Gmsh ties groups to entities, so each set of elements with the same groups becomes one. */
interface Entity {
  readonly dimension: number;
  readonly physicals: readonly number[];
  readonly list: ElementList;
  /** The tag of the list's first element. */
  readonly firstTag: number;
  /** The entity's elements, by shape. */
  readonly blocks: Map<number, number[]>;
}

/** MSH 4.1 as text. Cells are numbered from 1 in their own order, and the marks follow them. */
export function writeGmsh(mesh: MeshSource, arrays: readonly DataArray[] = []): Uint8Array {
  return encodePieces(gmshPieces(mesh, arrays));
}

function* gmshPieces(mesh: MeshSource, arrays: readonly DataArray[]): Generator<string> {
  const { coordinates, cells, marks } = mesh;
  const regions = withRest(cells, mesh.regions ?? [], 'domain');
  const groups = marks ? withRest(marks.elements, marks.groups, 'untagged') : [];
  const numbers = groupNumbers([...regions, ...groups]);
  const entities = [
    ...entitiesOf(cells, regions, numbers, 1),
    ...(marks
      ? entitiesOf(marks.elements, groups, numbers.slice(regions.length), cells.shapes.length + 1)
      : []),
  ].sort((a, b) => a.dimension - b.dimension);

  yield '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n';
  const nameOf = new Map([...regions, ...groups].map(({ name }, k) => [numbers[k], name]));
  const names = new Set(
    entities.flatMap(({ dimension, physicals }) =>
      physicals.map((number) => `${dimension} ${number} ${quoted(nameOf.get(number) ?? '')}\n`),
    ),
  );
  yield `$PhysicalNames\n${names.size}\n${[...names].join('')}$EndPhysicalNames\n`;

  const counts = [0, 1, 2, 3].map(
    (d) => entities.filter(({ dimension }) => dimension === d).length,
  );
  yield `$Entities\n${counts.join(' ')}\n`;
  for (const [k, entity] of entities.entries()) {
    const { dimension, physicals } = entity;
    const box = boundingBox(entity, coordinates).slice(0, dimension === 0 ? 3 : 6);
    const bounding = dimension === 0 ? '' : ' 0';
    yield `${k + 1} ${box.join(' ')} ${physicals.length} ${physicals.join(' ')}${bounding}\n`;
  }

  const nodeCount = coordinates.length / 3;
  yield `$EndEntities\n$Nodes\n1 ${nodeCount} 1 ${nodeCount}\n`;
  yield `${entities[entities.length - 1].dimension} ${entities.length} 0 ${nodeCount}\n`;
  for (let node = 1; node <= nodeCount; node++) yield `${node}\n`;
  for (let at = 0; at < coordinates.length; at += 3) {
    yield `${coordinates[at]} ${coordinates[at + 1]} ${coordinates[at + 2]}\n`;
  }

  const total = cells.shapes.length + (marks?.elements.shapes.length ?? 0);
  const blockCount = entities.reduce((sum, { blocks }) => sum + blocks.size, 0);
  yield `$EndNodes\n$Elements\n${blockCount} ${total} 1 ${total}\n`;
  for (const [k, { dimension, list, firstTag, blocks }] of entities.entries()) {
    for (const [shape, elements] of blocks) {
      yield `${dimension} ${k + 1} ${STRAIGHT_TYPES[shape]} ${elements.length}\n`;
      for (const element of elements) {
        let line = String(firstTag + element);
        for (let n = list.nodeStart[element]; n < list.nodeStart[element + 1]; n++) {
          line += ` ${list.nodes[n] + 1}`;
        }
        yield `${line}\n`;
      }
    }
  }
  yield '$EndElements\n';
  for (const array of arrays) yield* elementData(mesh, entities, array, total);
}

/** meshio wants a value on every element, so a mark repeats that of a cell beside it. */
function* elementData(
  { cells, coordinates }: MeshSource,
  entities: readonly Entity[],
  { name, components, values }: DataArray,
  total: number,
): Generator<string> {
  const cellAtNode = new Int32Array(coordinates.length / 3);
  for (let cell = 0, k = 0; cell < cells.shapes.length; cell++) {
    for (; k < cells.nodeStart[cell + 1]; k++) cellAtNode[cells.nodes[k]] = cell;
  }
  const order = components === 6 ? TENSOR_SLOTS : Array.from({ length: components }, (_, k) => k);
  yield `$ElementData\n1\n${quoted(name)}\n1\n0\n3\n0\n${order.length}\n${total}\n`;
  for (const { list, firstTag, blocks } of entities) {
    for (const element of [...blocks.values()].flat()) {
      const cell = list === cells ? element : cellAtNode[list.nodes[list.nodeStart[element]]];
      let line = String(firstTag + element);
      for (const k of order) line += ` ${values[components * cell + k]}`;
      yield `${line}\n`;
    }
  }
  yield '$EndElementData\n';
}

/** Gmsh drops an element that is in no group when it saves, and meshio refuses the mixture. */
function withRest({ shapes }: ElementList, groups: readonly Group[], name: string): Group[] {
  const grouped = new Uint8Array(shapes.length);
  for (const { members } of groups) for (const element of members) grouped[element] = 1;
  const members = Int32Array.from(shapes.keys()).filter((element) => !grouped[element]);
  const isTaken = groups.some((group) => group.name === name);
  return [...groups, { name: isTaken ? `${name} (rest)` : name, members }];
}

function entitiesOf(
  list: ElementList,
  groups: readonly Group[],
  numbers: readonly number[],
  firstTag: number,
): Entity[] {
  // Each group in turn splits the sets of elements that it meets.
  const physicalSets: number[][] = [[]];
  const setOf = new Int32Array(list.shapes.length);
  groups.forEach(({ members }, k) => {
    const splits = new Map<number, number>();
    for (const element of members) {
      const old = setOf[element];
      const split = splits.get(old) ?? physicalSets.push([...physicalSets[old], numbers[k]]) - 1;
      splits.set(old, (setOf[element] = split));
    }
  });

  const entities = new Map<number, Entity>();
  list.shapes.forEach((shape, element) => {
    const { dimension } = SHAPES[shape];
    // A point entity is one point.
    const key = dimension === 0 ? ~element : 4 * setOf[element] + dimension;
    const physicals = physicalSets[setOf[element]];
    const entity = entities.get(key) ?? { dimension, physicals, list, firstTag, blocks: new Map() };
    entities.set(key, entity);
    if (!entity.blocks.has(shape)) entity.blocks.set(shape, []);
    entity.blocks.get(shape)?.push(element);
  });
  return [...entities.values()];
}

function boundingBox({ list, blocks }: Entity, coordinates: Float64Array): number[] {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const element of [...blocks.values()].flat()) {
    for (let n = list.nodeStart[element]; n < list.nodeStart[element + 1]; n++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], coordinates[3 * list.nodes[n] + axis]);
        box[3 + axis] = Math.max(box[3 + axis], coordinates[3 * list.nodes[n] + axis]);
      }
    }
  }
  return box;
}

/** The format has no escapes, and Gmsh reads 127 characters of a name. */
function quoted(name: string): string {
  return `"${name.replace(/["\\\p{Cc}]/gu, '_').slice(0, 127)}"`;
}
