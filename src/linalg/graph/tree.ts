export const ROOT = -1;

/** A spanning tree of a graph whose nodes are cells and a root. All arrays but `order` are indexed by cell. */
export interface SpanningTree {
  /** The cells, each after its parent. */
  readonly order: Int32Array;
  /** A cell, or ROOT. */
  readonly parent: Int32Array;
  readonly parentArc: Int32Array;
  /** +1 if that arc points from the cell to its parent. */
  readonly parentSign: Int8Array;
}

/** Changes the flux on the tree's arcs alone so as to cancel each cell's defect. Uses `defects` up. */
export function drainDefects(
  tree: SpanningTree,
  defects: Float64Array,
  arcFlux: Float64Array,
): void {
  const { order, parent, parentArc, parentSign } = tree;
  for (let k = order.length - 1; k >= 0; k--) {
    const cell = order[k];
    arcFlux[parentArc[cell]] -= parentSign[cell] * defects[cell];
    if (parent[cell] !== ROOT) defects[parent[cell]] += defects[cell];
  }
}

/** Sums the drops in pressure along the arcs, from the root at zero out to each cell. */
export function sumDrops(tree: SpanningTree, arcDrop: Float64Array, pressure: Float64Array): void {
  const { order, parent, parentArc, parentSign } = tree;
  for (let k = 0; k < order.length; k++) {
    const cell = order[k];
    const above = parent[cell] === ROOT ? 0 : pressure[parent[cell]];
    pressure[cell] = above + parentSign[cell] * arcDrop[parentArc[cell]];
  }
}
