import type { ElementList, Group, MeshSource } from './types.ts';

/** 0, 1, … count - 1. */
export function allIndices(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = k;
  return indices;
}

/** The mesh with only these cells, which keep their labels, regions and grid boxes. */
export function keepCells(source: MeshSource, kept: Int32Array): MeshSource {
  const { shapes, nodeStart, nodes, labels } = source.cells;
  const starts = new Int32Array(kept.length + 1);
  kept.forEach((cell, k) => (starts[k + 1] = starts[k] + nodeStart[cell + 1] - nodeStart[cell]));
  const cells: ElementList = {
    shapes: new Uint8Array(kept.length),
    nodeStart: starts,
    nodes: new Int32Array(starts[kept.length]),
    labels: new Float64Array(kept.length).map((_, k) => labels?.[kept[k]] ?? kept[k] + 1),
  };
  kept.forEach((cell, k) => {
    cells.shapes[k] = shapes[cell];
    for (let n = starts[k]; n < starts[k + 1]; n++) {
      cells.nodes[n] = nodes[nodeStart[cell] + n - starts[k]];
    }
  });
  return {
    coordinates: source.coordinates,
    cells,
    marks: source.marks,
    joins: source.joins,
    sheets: source.sheets,
    ...inherit(source, kept),
  };
}

/** The regions and grid index of new cells, each of which comes from the cell `parents[k]`. */
export function inherit(
  { cells, regions = [], grid }: MeshSource,
  parents: Int32Array,
): Pick<MeshSource, 'regions' | 'grid'> {
  return {
    regions: inheritGroups(regions, cells.shapes.length, parents),
    grid: grid && { ...grid, cellBox: parents.map((parent) => grid.cellBox[parent]) },
  };
}

export function inheritGroups(
  groups: readonly Group[],
  parentCount: number,
  parents: Int32Array,
): Group[] {
  if (groups.length === 0) return [];
  const firstChild = new Int32Array(parentCount).fill(-1);
  const sibling = new Int32Array(parents.length);
  for (let child = parents.length - 1; child >= 0; child--) {
    sibling[child] = firstChild[parents[child]];
    firstChild[parents[child]] = child;
  }
  return groups.map((group) => {
    const members: number[] = [];
    for (const parent of group.members) {
      for (let child = firstChild[parent]; child >= 0; child = sibling[child]) members.push(child);
    }
    return { ...group, members: Int32Array.from(members).sort() };
  });
}
