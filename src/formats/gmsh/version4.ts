import { checkLimit, MAX_ELEMENTS, MAX_GROUPS, MAX_NODES, MAX_VALUES } from '../limits.ts';
import type { GmshModel } from './model.ts';
import type { GmshStream } from './stream.ts';

export function readEntities4(stream: GmshStream, model: GmshModel, partitioned = false): void {
  const readTags = (things: string): number[] =>
    Array.from({ length: stream.sizeCount(things, MAX_GROUPS) }, () => stream.int('a tag'));
  stream.beginData();
  if (partitioned) {
    stream.size('the number of partitions');
    for (let k = 2 * stream.sizeCount('ghosts', MAX_GROUPS); k > 0; k--) stream.int('a tag');
  }
  const counts = [0, 1, 2, 3].map(() => stream.sizeCount('entities', MAX_ELEMENTS));
  counts.forEach((count, dimension) => {
    for (let k = 0; k < count; k++) {
      const tag = stream.int('an entity number');
      // A cut between partitions inherits the groups of the volume it runs through.
      let isCut = false;
      if (partitioned) {
        isCut = stream.int('a dimension') !== dimension;
        stream.int('an entity number');
        readTags('partitions');
      }
      for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) stream.real('a coordinate');
      const groups = readTags('physical groups').map(Math.abs);
      model.entities.set(`${dimension} ${tag}`, isCut ? [] : groups);
      if (dimension > 0) readTags('bounding entities');
    }
  });
}

export function readNodes4(stream: GmshStream, model: GmshModel): void {
  const { blocks, total } = readSectionHead(stream, 'nodes', MAX_NODES);
  model.expectNodes(total);
  let first = 0;
  for (let block = 0; block < blocks; block++) {
    const dimension = stream.int('a dimension');
    stream.int('an entity number');
    const parameters = stream.int('0 or 1') ? dimension : 0;
    const end = first + stream.sizeCount('nodes', MAX_NODES);
    if (end > total) throw stream.fault(`there are more nodes than the ${total} announced.`);
    for (let node = first; node < end; node++) model.tagNode(node, stream.size('a node number'));
    for (; first < end; first++) {
      model.readPosition(first);
      for (let k = 0; k < parameters; k++) stream.real('a parametric coordinate');
    }
  }
  if (first < total) throw stream.fault(`${total} nodes were announced, but ${first} follow.`);
}

export function readElements4(stream: GmshStream, model: GmshModel): void {
  const { blocks } = readSectionHead(stream, 'elements', MAX_ELEMENTS);
  let memberships = 0;
  for (let block = 0; block < blocks; block++) {
    const entity = `${stream.int('a dimension')} ${stream.int('an entity number')}`;
    const groups = model.entities.get(entity) ?? [];
    const type = model.readType();
    const count = stream.sizeCount('elements', MAX_ELEMENTS);
    checkLimit((memberships += count * groups.length), MAX_VALUES, 'members of groups');
    for (let k = 0; k < count; k++) {
      const label = stream.size('an element number');
      model.readCorners(type, label);
      const element = model.elements.add(type.shape, model.corners, label);
      for (const group of groups) model.elements.tag(element, group);
    }
  }
}

function readSectionHead(
  stream: GmshStream,
  things: string,
  limit: number,
): { blocks: number; total: number } {
  stream.beginData();
  const blocks = stream.sizeCount('blocks', limit);
  const total = stream.sizeCount(things, limit);
  stream.size('the lowest tag');
  stream.size('the highest tag');
  return { blocks, total };
}
