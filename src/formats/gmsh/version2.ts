import { SHAPES } from '../../mesh/shapes.ts';
import { MAX_ELEMENTS, MAX_GROUPS, MAX_NODES } from '../limits.ts';
import type { ElementType } from './element-types.ts';
import type { GmshModel } from './model.ts';
import type { GmshStream } from './stream.ts';

export function readNodes2(stream: GmshStream, model: GmshModel): void {
  const count = stream.count('nodes', MAX_NODES);
  model.expectNodes(count);
  stream.beginData();
  for (let node = 0; node < count; node++) {
    model.tagNode(node, stream.int('a node number'));
    model.readPosition(node);
  }
}

export function readElements2(stream: GmshStream, model: GmshModel): void {
  const count = stream.count('elements', MAX_ELEMENTS);
  const add = elementMerger(model, count);
  const readRest = (label: number, type: ElementType, tagCount: number): void => {
    const physical = tagCount > 0 ? stream.int('a physical group') : 0;
    for (let k = 1; k < tagCount; k++) stream.int('a tag');
    model.readCorners(type, label);
    add(type.shape, label, Math.abs(physical));
  };
  const readTagCount = (): number =>
    stream.checkCount(stream.int('the number of tags'), 'tags', MAX_GROUPS);

  stream.beginData();
  for (let left = count; left > 0;) {
    if (stream.binary) {
      const type = model.readType();
      const run = stream.int('the number of elements');
      if (run < 1 || run > left) throw stream.fault('a block has the wrong number of elements.');
      const tagCount = readTagCount();
      for (let k = 0; k < run; k++) readRest(stream.int('an element number'), type, tagCount);
      left -= run;
    } else {
      readRest(stream.int('an element number'), model.readType(), readTagCount());
      left--;
    }
  }
}

/**
 * Version 2 lists an element once for each of its physical groups. This adds it once, and tags it
 * with all of them. A repeat within one group is a true duplicate, and stays.
 */
function elementMerger(
  { elements, corners }: GmshModel,
  count: number,
): (shape: number, label: number, physical: number) => void {
  const first = elements.count;
  const slots = new Int32Array(2 * count + 1).fill(-1);
  const firstGroup = new Float64Array(count);
  return (shape, label, physical) => {
    let hash = shape;
    for (let k = 0; k < SHAPES[shape].nodes.length; k++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ corners[k], 0x9e3779b1);
    }
    let slot = (hash >>> 1) % slots.length;
    while (slots[slot] >= 0 && !elements.matches(slots[slot], shape, corners)) {
      slot = (slot + 1) % slots.length;
    }
    if (slots[slot] < 0 || firstGroup[slots[slot] - first] === physical) {
      slots[slot] = elements.add(shape, corners, label);
      firstGroup[slots[slot] - first] = physical;
    }
    if (physical !== 0) elements.tag(slots[slot], physical);
  };
}
