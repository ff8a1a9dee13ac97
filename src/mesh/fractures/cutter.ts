import { checkCellCount } from '../../core/limits.ts';
import { edgeKey } from '../edge-key.ts';
import { SIMPLICES, splitIntoSimplices } from '../refine/simplices.ts';
import { SHAPES } from '../shapes.ts';
import { allIndices, inherit, inheritGroups } from '../subset.ts';
import type { ElementList, Mesh, MeshSource } from '../types.ts';

/** A mesh that was cut, and the old cell that holds each of its cells. */
export interface CutMesh {
  readonly source: MeshSource;
  readonly parents: Int32Array;
}

/** Gathers elements one by one. */
export class ElementCollector {
  private readonly shapes: number[] = [];
  private readonly nodeStart = [0];
  private readonly nodes: number[] = [];

  add(shape: number, nodes: Iterable<number>): void {
    this.shapes.push(shape);
    this.nodeStart.push(this.nodes.push(...nodes));
  }

  finish(): ElementList {
    return {
      shapes: Uint8Array.from(this.shapes),
      nodeStart: Int32Array.from(this.nodeStart),
      nodes: Int32Array.from(this.nodes),
    };
  }
}

export function nodesOf({ nodeStart, nodes }: ElementList, element: number): Int32Array {
  return nodes.subarray(nodeStart[element], nodeStart[element + 1]);
}

/**
 * Triangles or tetrahedra that are cut by splitting edges. No node moves and every simplex stays
 * inside one cell of the mesh, so the result is conforming whatever is cut, and in whatever order.
 */
export class Cutter {
  readonly mesh: Mesh;
  /** Nodes of a simplex. */
  readonly size: number;
  /** x, y, z of each node. */
  readonly x: number[];
  readonly nodes: number[];
  /** The cell of the mesh that holds each simplex. */
  readonly parents: number[];
  /** The simplices at each node. */
  readonly around: number[][];
  /** Whether each cell of the mesh has been cut. */
  readonly touched: Uint8Array;
  private readonly marks: MeshSource['marks'];
  /** The node that each split edge was given. */
  private readonly splits = new Map<number, number>();

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.size = mesh.dimension + 1;
    // A grid index is inherited, and so tells each simplex its cell.
    const grid = { counts: [mesh.cellCount, 1, 1] as const, cellBox: allIndices(mesh.cellCount) };
    const simplices = splitIntoSimplices({ ...mesh, regions: [], grid });
    this.marks = simplices.marks;
    this.x = Array.from(mesh.coordinates);
    this.nodes = Array.from(simplices.cells.nodes);
    this.parents = Array.from(simplices.grid?.cellBox ?? []);
    this.around = Array.from({ length: mesh.nodeCount }, (): number[] => []);
    this.nodes.forEach((node, k) => this.around[node].push(Math.floor(k / this.size)));
    this.touched = new Uint8Array(mesh.cellCount);
  }

  corners(simplex: number): number[] {
    return this.nodes.slice(this.size * simplex, this.size * (simplex + 1));
  }

  has(simplex: number, node: number): boolean {
    for (let k = 0; k < this.size; k++)
      if (this.nodes[this.size * simplex + k] === node) return true;
    return false;
  }

  onEdge(a: number, b: number): number[] {
    return this.around[a].filter((simplex) => this.has(simplex, b));
  }

  distance(a: number, b: number): number {
    const { x } = this;
    let squared = 0;
    for (let i = 0; i < 3; i++) squared += (x[3 * a + i] - x[3 * b + i]) ** 2;
    return Math.sqrt(squared);
  }

  /** Puts a node this share of the way from a to b, and halves every simplex on that edge. */
  splitEdge(a: number, b: number, share: number): number {
    const { x } = this;
    const node = this.addNode(
      [0, 1, 2].map((i) => x[3 * a + i] + share * (x[3 * b + i] - x[3 * a + i])),
    );
    this.splits.set(edgeKey(a, b), node);
    for (const simplex of this.onEdge(a, b)) {
      this.replace(this.copy(simplex), a, node);
      this.replace(simplex, b, node);
    }
    return node;
  }

  /** Puts a node inside a simplex. */
  splitInside(simplex: number, point: readonly number[]): number {
    const node = this.addNode(point);
    const [first, ...others] = this.corners(simplex);
    for (const corner of others) this.replace(this.copy(simplex), corner, node);
    this.replace(simplex, first, node);
    return node;
  }

  replace(simplex: number, old: number, node: number): void {
    const list = this.around[old];
    list.splice(list.indexOf(simplex), 1);
    this.around[node].push(simplex);
    this.nodes[this.nodes.indexOf(old, this.size * simplex)] = node;
    this.touched[this.parents[simplex]] = 1;
  }

  /** What a segment or triangle of the mesh has since been split into. */
  pieces(element: readonly number[], into: number[][] = []): number[][] {
    let [from, to, earliest] = [-1, -1, Infinity];
    for (let i = 1; i < element.length; i++) {
      for (let j = 0; j < i; j++) {
        const node = this.splits.get(edgeKey(element[i], element[j])) ?? Infinity;
        if (node < earliest) [from, to, earliest] = [i, j, node];
      }
    }
    if (from < 0) into.push([...element]);
    else for (const k of [from, to]) this.pieces(element.with(k, earliest), into);
    return into;
  }

  /** In a plane, cells that were not cut keep their shape. Cells stay in the order of their parents. */
  finish(): CutMesh {
    const { mesh } = this;
    const cells = new ElementCollector();
    const parents: number[] = [];
    const order = [...this.parents.keys()].sort((a, b) => this.parents[a] - this.parents[b]);
    for (const simplex of order) {
      const parent = this.parents[simplex];
      const isWhole = mesh.dimension === 2 && !this.touched[parent];
      if (isWhole && parents.at(-1) === parent) continue;
      if (isWhole) cells.add(mesh.cells.shapes[parent], nodesOf(mesh.cells, parent));
      else cells.add(SIMPLICES[mesh.dimension], this.corners(simplex));
      parents.push(parent);
    }
    const lineage = Int32Array.from(parents);
    const source = {
      coordinates: Float64Array.from(this.x),
      cells: cells.finish(),
      ...inherit(mesh, lineage),
      marks: this.cutMarks(),
    };
    return { source, parents: lineage };
  }

  private cutMarks(): MeshSource['marks'] {
    const { marks } = this;
    if (!marks) return undefined;
    const elements = new ElementCollector();
    const parents: number[] = [];
    marks.elements.shapes.forEach((shape, mark) => {
      for (const piece of this.pieces([...nodesOf(marks.elements, mark)])) {
        elements.add(SIMPLICES[SHAPES[shape].dimension], piece);
        parents.push(mark);
      }
    });
    const groups = inheritGroups(
      marks.groups,
      marks.elements.shapes.length,
      Int32Array.from(parents),
    );
    return { elements: elements.finish(), groups };
  }

  private addNode(point: readonly number[]): number {
    this.x.push(...point);
    return this.around.push([]) - 1;
  }

  private copy(simplex: number): number {
    const twin = this.parents.push(this.parents[simplex]) - 1;
    checkCellCount(twin + 1);
    for (const node of this.corners(simplex)) {
      this.nodes.push(node);
      this.around[node].push(twin);
    }
    return twin;
  }
}
