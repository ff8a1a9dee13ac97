import { buildMesh } from '../../../../mesh/build.ts';
import { edgeKey } from '../../../../mesh/edge-key.ts';
import { faceNodes } from '../../../../mesh/faces.ts';
import { SHAPES, TRIANGLE } from '../../../../mesh/shapes.ts';
import type { Mesh } from '../../../../mesh/types.ts';
import { accumulate } from '../../../../linalg/sparse.ts';
import type { Tie, TiedPart } from '../types.ts';

/** A cell of the first mesh, or a descendant. Its ξ is origin + scale ξ in that first cell. */
export interface Branch {
  readonly root: number;
  readonly depth: number;
  readonly nodes: readonly number[];
  readonly origin: readonly number[];
  /** Negative for a triangle that stands on its head. */
  readonly scale: number;
  children?: readonly Branch[];
}

/** The leaves of a tree, as a mesh with hanging nodes. */
export interface Foliage {
  readonly mesh: Mesh;
  readonly leaves: readonly Branch[];
  readonly ties: readonly Tie[];
}

/** Triangles and quadrilaterals that are cut in four, each without regard to its neighbours. */
export class CellTree {
  readonly roots: readonly Branch[];
  private readonly first: Mesh;
  private readonly coordinates: number[];
  private readonly midpoints = new Map<number, number>();

  constructor(first: Mesh) {
    const { nodes, nodeStart, shapes } = first.cells;
    this.first = first;
    this.coordinates = Array.from(first.coordinates);
    this.roots = Array.from(shapes, (_, root) => ({
      root,
      depth: 0,
      nodes: Array.from(nodes.subarray(nodeStart[root], nodeStart[root + 1])),
      origin: [0, 0, 0],
      scale: 1,
    }));
  }

  /** Each child is its parent halved towards a corner; a triangle also has one in the middle. */
  split(leaf: Branch): void {
    const { root, nodes, origin, scale } = leaf;
    const shape = this.first.cells.shapes[root];
    const child = (own: number[], start: readonly number[], sign: number): Branch => ({
      root,
      depth: leaf.depth + 1,
      nodes: own,
      origin: origin.map((x, i) => x + (scale * start[i]) / 2),
      scale: (sign * scale) / 2,
    });
    const centre = shape === TRIANGLE ? -1 : this.addNode(nodes);
    const between = (i: number, j: number): number => {
      if (i === j) return nodes[i];
      return centre >= 0 && Math.abs(i - j) === 2 ? centre : this.midpoint(nodes[i], nodes[j]);
    };
    const children = SHAPES[shape].nodes.map((corner, i) =>
      child(
        nodes.map((_, j) => between(i, j)),
        corner,
        1,
      ),
    );
    if (shape === TRIANGLE) {
      children.push(child([between(1, 2), between(2, 0), between(0, 1)], [1, 1, 0], -1));
    }
    leaf.children = children;
  }

  leaves(): Branch[] {
    const descend = (branch: Branch): Branch[] => branch.children?.flatMap(descend) ?? [branch];
    return this.roots.flatMap(descend);
  }

  foliage(): Foliage {
    const leaves = this.leaves();
    const nodeStart = Int32Array.from([0, ...leaves.map(({ nodes }) => nodes.length)]);
    accumulate(nodeStart);
    const mesh = buildMesh({
      coordinates: Float64Array.from(this.coordinates),
      cells: {
        shapes: Uint8Array.from(leaves, ({ root }) => this.first.cells.shapes[root]),
        nodeStart,
        nodes: Int32Array.from(leaves.flatMap(({ nodes }) => nodes)),
      },
    });
    return { mesh, leaves, ties: this.findTies(mesh) };
  }

  /** A leaf's edge has a midpoint only if the cell across it has been cut. */
  private findTies(mesh: Mesh): Tie[] {
    const ends = new Int32Array(2);
    const edges = Array.from(mesh.boundaryFaces, (face) => {
      faceNodes(mesh, face, ends);
      return { face, a: ends[0], b: ends[1] };
    });
    const faces = new Map(edges.map(({ face, a, b }) => [edgeKey(a, b), face]));
    const parts = (a: number, b: number, from: number, to: number): TiedPart[] => {
      const middle = this.midpoints.get(edgeKey(a, b));
      if (middle === undefined)
        return [{ face: faces.get(edgeKey(a, b)) ?? -1, start: to, end: from }];
      const half = (from + to) / 2;
      return [...parts(a, middle, from, half), ...parts(middle, b, half, to)];
    };
    // A node is younger than the ends of the edge that it hangs on.
    return edges
      .filter(({ a, b }) => this.midpoints.has(edgeKey(a, b)))
      .sort((e, f) => Math.max(e.a, e.b) - Math.max(f.a, f.b))
      .map(({ face, a, b }) => ({ whole: face, parts: parts(a, b, 0, 1) }));
  }

  private midpoint(a: number, b: number): number {
    let node = this.midpoints.get(edgeKey(a, b));
    if (node === undefined) this.midpoints.set(edgeKey(a, b), (node = this.addNode([a, b])));
    return node;
  }

  private addNode(around: readonly number[]): number {
    const x = this.coordinates;
    for (let i = 0; i < 3; i++) {
      const origin = x[3 * around[0] + i];
      x.push(
        origin + around.reduce((sum, node) => sum + x[3 * node + i] - origin, 0) / around.length,
      );
    }
    return x.length / 3 - 1;
  }
}
