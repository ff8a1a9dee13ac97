import { POINT, SEGMENT, SHAPES, TETRAHEDRON, TRIANGLE } from '../shapes.ts';
import type { ElementList, MeshSource } from '../types.ts';
import { descendant, type Offspring, OffspringWriter } from './elements.ts';

/** By dimension. */
export const SIMPLICES = [POINT, SEGMENT, TRIANGLE, TETRAHEDRON];

/** By shape. */
const SIMPLEX_COUNTS = [1, 1, 1, 2, 1, 3, 6];

export function countSimplices({ shapes }: ElementList): number {
  return shapes.reduce((sum, shape) => sum + SIMPLEX_COUNTS[shape], 0);
}

/**
 * Cuts each element into cones from its lowest-numbered node. Every quadrilateral is cut through
 * its own lowest node, so neighbours agree.
 */
export function splitIntoSimplices(source: MeshSource): MeshSource {
  const marked = source.marks && cones(source.marks.elements);
  return descendant(source, source.coordinates, cones(source.cells), marked);
}

function cones(list: ElementList): Offspring {
  const { shapes, nodeStart, nodes } = list;
  const writer = new OffspringWriter(list, (shape) => ({
    shape: SIMPLICES[SHAPES[shape].dimension],
    count: SIMPLEX_COUNTS[shape],
  }));
  shapes.forEach((shape, element) => {
    const own = nodes.subarray(nodeStart[element], nodeStart[element + 1]);
    if (SIMPLEX_COUNTS[shape] === 1) return own.forEach((node) => writer.push(node));
    const apex = own.indexOf(Math.min(...own));
    for (const face of SHAPES[shape].faces) {
      if (face.includes(apex)) continue;
      const base = face.map((k) => own[k]);
      const lowest = base.indexOf(Math.min(...base));
      const halves = [1, 2].map((k) => [0, k, k + 1].map((step) => base[(lowest + step) % 4]));
      for (const part of base.length === 4 ? halves : [base]) {
        for (const node of [own[apex], ...part]) writer.push(node);
      }
    }
  });
  return writer;
}
