import { InputError } from '../core/errors.ts';
import { SHAPES } from '../mesh/shapes.ts';
import type { ElementList, Group, MeshSource } from '../mesh/types.ts';
import { Growable } from './buffers.ts';
import { checkLimit, MAX_ELEMENTS, MAX_GROUPS } from './limits.ts';

export const STRAIGHTENED = 'cells of higher order were read as straight ones, by their corners.';

/** Takes elements of every dimension as a file lists them, and sorts them into cells and marks. */
export class MeshCollector {
  private readonly shapes = new Growable(Uint8Array);
  private readonly nodeStart = new Growable(Int32Array);
  private readonly nodes = new Growable(Int32Array);
  private readonly labels = new Growable(Float64Array);
  /** The elements of each group, by `groupKey`. */
  private readonly groups = new Map<number, Growable<Int32Array>>();
  private readonly names = new Map<number, string>();

  get count(): number {
    return this.shapes.length;
  }

  /** Takes as many of `nodes` as the shape has corners, and returns the element's index. */
  add(shape: number, nodes: ArrayLike<number>, label: number): number {
    checkLimit(this.count + 1, MAX_ELEMENTS, 'elements');
    this.shapes.push(shape);
    this.labels.push(label);
    this.nodeStart.push(this.nodes.length);
    for (let k = 0; k < SHAPES[shape].nodes.length; k++) this.nodes.push(nodes[k]);
    return this.count - 1;
  }

  matches(element: number, shape: number, nodes: ArrayLike<number>): boolean {
    if (this.shapes.data[element] !== shape) return false;
    for (let k = 0; k < SHAPES[shape].nodes.length; k++) {
      if (this.nodes.data[this.nodeStart.data[element] + k] !== nodes[k]) return false;
    }
    return true;
  }

  /** Puts an element in a numbered group. Each dimension has its own numbers. */
  tag(element: number, group: number): void {
    const key = groupKey(SHAPES[this.shapes.data[element]].dimension, group);
    let members = this.groups.get(key);
    if (!members) {
      checkLimit(this.groups.size + 1, MAX_GROUPS, 'groups');
      this.groups.set(key, (members = new Growable(Int32Array)));
    }
    members.push(element);
  }

  nameGroup(dimension: number, group: number, name: string): void {
    this.names.set(groupKey(dimension, group), name);
  }

  /** `cellElements` has the index, as added, of each cell. */
  finish(coordinates: Float64Array): { mesh: MeshSource; cellElements: Int32Array } {
    const dimensions = this.shapes.finish().map((shape) => SHAPES[shape].dimension);
    const dimension = dimensions.reduce((highest, next) => Math.max(highest, next), 0);
    if (dimension < 2) {
      throw new InputError(
        'the file has no surface or volume cells. (Once a model has physical groups, Gmsh ' +
          'saves only their elements: add a Physical Surface or Volume.)',
      );
    }
    const cells = new Growable(Int32Array);
    const marks = new Growable(Int32Array);
    const position = new Int32Array(this.count);
    dimensions.forEach((own, element) => {
      const list = own === dimension ? cells : marks;
      position[element] = list.length;
      list.push(element);
    });

    const regions: Group[] = [];
    const groups: Group[] = [];
    for (const [key, elements] of [...this.groups].sort(([a], [b]) => a - b)) {
      const number = String(Math.floor(key / 4));
      const name = this.names.get(key);
      const members = elements
        .finish()
        .map((element) => position[element])
        .sort()
        .filter((member, k, all) => k === 0 || member !== all[k - 1]);
      const group = name ? { name, aliases: [number], members } : { name: number, members };
      (dimensions[elements.data[0]] === dimension ? regions : groups).push(group);
    }
    const cellElements = cells.finish();
    return {
      mesh: {
        coordinates,
        cells: this.select(cellElements),
        regions,
        marks: marks.length ? { elements: this.select(marks.finish()), groups } : undefined,
      },
      cellElements,
    };
  }

  private select(elements: Int32Array): ElementList {
    const shapes = new Uint8Array(elements.length);
    const labels = new Float64Array(elements.length);
    const nodeStart = new Int32Array(elements.length + 1);
    elements.forEach((element, k) => {
      shapes[k] = this.shapes.data[element];
      labels[k] = this.labels.data[element];
      nodeStart[k + 1] = nodeStart[k] + SHAPES[shapes[k]].nodes.length;
    });
    const nodes = new Int32Array(nodeStart[elements.length]);
    elements.forEach((element, k) => {
      let from = this.nodeStart.data[element];
      for (let to = nodeStart[k]; to < nodeStart[k + 1]; to++) nodes[to] = this.nodes.data[from++];
    });
    return { shapes, nodeStart, nodes, labels };
  }
}

function groupKey(dimension: number, group: number): number {
  return 4 * group + dimension;
}

/** Finds things by the tags that a file gives them, which may come in any order and with gaps. */
export class TagIndex {
  private readonly dense: Int32Array;
  private readonly sparse = new Map<number, number>();

  constructor(expectedCount: number) {
    this.dense = new Int32Array(2 * expectedCount + 16).fill(-1);
  }

  /** The index that has this tag, or -1. */
  get(tag: number): number {
    return tag >= 0 && tag < this.dense.length ? this.dense[tag] : (this.sparse.get(tag) ?? -1);
  }

  set(tag: number, index: number): void {
    if (tag >= 0 && tag < this.dense.length) this.dense[tag] = index;
    else this.sparse.set(tag, index);
  }
}
