import { FaceTable } from '../faces.ts';
import { PRISM, SHAPES, TETRAHEDRON, TRIANGLE } from '../shapes.ts';
import type { ElementList, MeshSource } from '../types.ts';
import { descendant, type Offspring, OffspringWriter } from './elements.ts';

/**
 * The children that touch no corner of their parent. "01" is the point midway between nodes 0 and 1.
 * Those of the tetrahedron are in the order of Bey, "Tetrahedral grid refinement", which keeps
 * their shapes from degrading.
 */
const INNER_CHILDREN: Record<number, readonly string[]> = {
  [TRIANGLE]: ['01 12 02'],
  [TETRAHEDRON]: ['01 02 03 13', '01 02 12 13', '02 03 13 23', '02 12 13 23'],
  [PRISM]: ['01 12 02 04 15 05', '04 15 05 34 45 35'],
};

/** For each shape: its children's distinct nodes, each the mean of some of its own; and their order. */
const PATTERNS = SHAPES.map(({ nodes, faces }, shape) => {
  const all = nodes.map((_, k) => k);
  const midpoint = (i: number, j: number): string =>
    String(nodes[i].map((x, k) => x + nodes[j][k]));
  const children = [
    ...all.flatMap((corner) => all.map((other) => midpoint(corner, other))),
    ...(INNER_CHILDREN[shape] ?? [])
      .flatMap((child) => child.split(' '))
      .map(([i, j]) => midpoint(Number(i), Number(j))),
  ];
  const places = [...new Set(children)];
  const supports = places.map((place) => {
    const support = all.filter((i) => all.some((j) => midpoint(i, j) === place));
    // The table knows a quadrilateral by its nodes in cyclic order.
    const face = faces.find((f) => f.length === 4 && support.every((i) => f.includes(i)));
    return support.length === 4 && face ? face : support;
  });
  return { supports, order: children.map((place) => places.indexOf(place)) };
});

/** Halves every edge: each cell becomes 2, 4 or 8 of its own shape. */
export function refineUniformly(source: MeshSource): MeshSource {
  const { coordinates: old, cells, marks } = source;
  const oldCount = old.length / 3;
  const capacity = [cells, marks?.elements].reduce(
    (sum, list) =>
      list?.shapes.reduce((n, shape) => n + PATTERNS[shape].supports.length, sum) ?? sum,
    0,
  );
  const table = new FaceTable(oldCount, capacity);
  const numbers = new Int32Array(capacity);
  const coordinates = new Float64Array(3 * (oldCount + capacity));
  coordinates.set(old);
  let nodeCount = oldCount;

  function meanNode(nodes: Int32Array, first: number, support: readonly number[]): number {
    if (support.length === 1) return nodes[first + support[0]];
    if (support.length <= 4) {
      const known = table.count;
      const entry = table.find(nodes, first, support, true);
      if (entry < known) return numbers[entry];
      numbers[entry] = nodeCount;
    }
    for (let i = 0; i < 3; i++) {
      // Summed as offsets, so that a node on a coordinate plane stays exactly on it.
      const origin = old[3 * nodes[first + support[0]] + i];
      let offset = 0;
      for (let k = 1; k < support.length; k++)
        offset += old[3 * nodes[first + support[k]] + i] - origin;
      coordinates[3 * nodeCount + i] = origin + offset / support.length;
    }
    return nodeCount++;
  }

  function split(list: ElementList): Offspring {
    const writer = new OffspringWriter(list, (shape) => ({
      shape,
      count: 2 ** SHAPES[shape].dimension,
    }));
    const found = new Int32Array(27);
    for (let element = 0; element < list.shapes.length; element++) {
      const { supports, order } = PATTERNS[list.shapes[element]];
      for (let k = 0; k < supports.length; k++) {
        found[k] = meanNode(list.nodes, list.nodeStart[element], supports[k]);
      }
      for (let k = 0; k < order.length; k++) writer.push(found[order[k]]);
    }
    return writer;
  }

  const [children, marked] = [split(cells), marks && split(marks.elements)];
  return descendant(source, coordinates.slice(0, 3 * nodeCount), children, marked);
}
