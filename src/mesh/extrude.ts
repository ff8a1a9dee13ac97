import { descendant, type Offspring, OffspringWriter } from './refine/elements.ts';
import { HEXAHEDRON, POINT, PRISM, QUADRILATERAL, SEGMENT, TRIANGLE } from './shapes.ts';
import type { ElementList, MeshSource } from './types.ts';

const SWEPT: Record<number, number> = {
  [POINT]: SEGMENT,
  [SEGMENT]: QUADRILATERAL,
  [TRIANGLE]: PRISM,
  [QUADRILATERAL]: HEXAHEDRON,
};

/** Sweeps a plane mesh and its marks along `axis`. A column keeps its regions and its grid box. */
export function extrude(
  source: MeshSource,
  axis: number,
  { height, layers }: { height: number; layers: number },
): MeshSource {
  const sheets = layers + 1;
  const coordinates = new Float64Array(source.coordinates.length * sheets);
  for (let at = 0; at < coordinates.length; at++) {
    const node = Math.floor(at / 3);
    const rise = at % 3 === axis ? height * ((node % sheets) / layers) : 0;
    coordinates[at] = source.coordinates[3 * Math.floor(node / sheets) + (at % 3)] + rise;
  }

  function sweep(list: ElementList): Offspring {
    const { shapes, nodeStart, nodes } = list;
    const writer = new OffspringWriter(list, (shape) => ({ shape: SWEPT[shape], count: layers }));
    shapes.forEach((shape, element) => {
      const first = nodeStart[element];
      const size = nodeStart[element + 1] - first;
      for (let layer = 0; layer < layers; layer++) {
        for (let k = 0; k < size; k++) writer.push(nodes[first + k] * sheets + layer);
        for (let k = 0; k < size; k++) {
          // A quadrilateral's nodes go round it; a solid's top repeats the order of its base.
          writer.push(nodes[first + (shape === SEGMENT ? 1 - k : k)] * sheets + layer + 1);
        }
      }
    });
    return writer;
  }

  const marked = source.marks && sweep(source.marks.elements);
  return descendant(source, coordinates, sweep(source.cells), marked);
}
