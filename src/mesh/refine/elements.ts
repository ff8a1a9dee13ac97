import { SHAPES } from '../shapes.ts';
import { inherit, inheritGroups } from '../subset.ts';
import type { ElementList, MeshSource } from '../types.ts';

/** New elements, and the old one that each came from. */
export interface Offspring {
  readonly elements: ElementList;
  readonly parents: Int32Array;
}

/** Collects the children of elements. It is told first how many there will be, and of what shape. */
export class OffspringWriter implements Offspring {
  readonly elements: ElementList;
  readonly parents: Int32Array;
  private written = 0;

  constructor(
    { shapes }: ElementList,
    brood: (shape: number) => { readonly shape: number; readonly count: number },
  ) {
    const broods = SHAPES.map((_, shape) => brood(shape));
    const total = shapes.reduce((sum, shape) => sum + broods[shape].count, 0);
    const childShapes = new Uint8Array(total);
    const nodeStart = new Int32Array(total + 1);
    this.parents = new Int32Array(total);
    for (let parent = 0, child = 0; parent < shapes.length; parent++) {
      const { shape, count } = broods[shapes[parent]];
      for (let k = 0; k < count; k++, child++) {
        childShapes[child] = shape;
        nodeStart[child + 1] = nodeStart[child] + SHAPES[shape].nodes.length;
        this.parents[child] = parent;
      }
    }
    this.elements = { shapes: childShapes, nodeStart, nodes: new Int32Array(nodeStart[total]) };
  }

  /** Adds the next node of the next child. */
  push(node: number): void {
    this.elements.nodes[this.written++] = node;
  }
}

/** The mesh of the children of `source`'s cells and marks, with the groups of their parents. */
export function descendant(
  source: MeshSource,
  coordinates: Float64Array,
  cells: Offspring,
  marked: Offspring | undefined,
): MeshSource {
  const { marks } = source;
  return {
    coordinates,
    cells: cells.elements,
    ...inherit(source, cells.parents),
    marks: marks &&
      marked && {
        elements: marked.elements,
        groups: inheritGroups(marks.groups, marks.elements.shapes.length, marked.parents),
      },
  };
}
