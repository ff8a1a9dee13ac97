import { checkCellCount } from '../../core/limits.ts';
import { edgeKey } from '../edge-key.ts';
import { SHAPES } from '../shapes.ts';
import type { ElementList, MeshSource } from '../types.ts';
import { descendant, type Offspring } from './elements.ts';
import { SIMPLICES, splitIntoSimplices } from './simplices.ts';

export interface Focus {
  /** A coordinate that is missing is not looked at, which makes the ball a column. */
  readonly at: readonly (number | undefined)[];
  readonly radius: number;
  readonly levels: number;
}

/** A list of simplices that grows. Each has four slots for nodes; -1 fills those it lacks. */
interface Simplices {
  readonly nodes: number[];
  readonly parents: number[];
  /** How often each has been bisected. */
  readonly depths: number[];
}

/**
 * Halves the cells that reach each ball, `levels` times, and as many others as keep the mesh
 * conforming (Rivara's longest-edge bisection). Other shapes are first cut into simplices.
 * `growth` is how many cells each will later become.
 */
export function refineLocally(given: MeshSource, foci: readonly Focus[], growth = 1): MeshSource {
  const source = splitIntoSimplices(given);
  const { dimension } = SHAPES[source.cells.shapes[0]];
  const bisector = new Bisector(source.coordinates);
  const cells = unpack(source.cells);
  const marks = source.marks && unpack(source.marks.elements);

  for (const focus of foci) {
    const goal = dimension * focus.levels;
    for (let depth = 0; depth < goal; depth++) {
      const chosen: number[] = [];
      let atLeast = cells.parents.length;
      cells.depths.forEach((own, cell) => {
        if (own > depth) return;
        const { nearest, farthest } = bisector.distances(cells, cell, focus.at);
        if (nearest <= focus.radius) chosen.push(cell);
        if (farthest <= focus.radius) atLeast += 2 ** (goal - own) - 1;
      });
      checkCellCount(atLeast * growth);
      for (const cell of chosen) bisector.bisect(cells, cell);
      bisector.conform(cells);
    }
  }
  return finish(source, bisector, cells, marks);
}

/** Bisects the chosen cells of a mesh of simplices once, and as many others as keep it conforming. */
export function bisectCells(source: MeshSource, chosen: Iterable<number>): MeshSource {
  const bisector = new Bisector(source.coordinates);
  const cells = unpack(source.cells);
  for (const cell of new Set(chosen)) bisector.bisect(cells, cell);
  bisector.conform(cells);
  return finish(source, bisector, cells, source.marks && unpack(source.marks.elements));
}

function finish(
  source: MeshSource,
  bisector: Bisector,
  cells: Simplices,
  marks?: Simplices,
): MeshSource {
  if (marks) bisector.conform(marks);
  const coordinates = Float64Array.from(bisector.coordinates);
  return descendant(source, coordinates, pack(cells), marks && pack(marks));
}

class Bisector {
  readonly coordinates: number[];
  private readonly midpoints = new Map<number, number>();
  /** Whether each node is the end of a bisected edge: a quick test before the map. */
  private readonly touched: boolean[];

  constructor(coordinates: Float64Array) {
    this.coordinates = Array.from(coordinates);
    this.touched = new Array<boolean>(coordinates.length / 3).fill(false);
  }

  /** Bounds on the distance from a point to a simplex, by the box round it. */
  distances(
    { nodes }: Simplices,
    cell: number,
    at: Focus['at'],
  ): { nearest: number; farthest: number } {
    let nearest = 0;
    let farthest = 0;
    for (let i = 0; i < 3; i++) {
      const centre = at[i];
      if (centre === undefined) continue;
      let low = Infinity;
      let high = -Infinity;
      for (let k = 4 * cell; k < 4 * cell + 4 && nodes[k] >= 0; k++) {
        low = Math.min(low, this.coordinates[3 * nodes[k] + i] - centre);
        high = Math.max(high, this.coordinates[3 * nodes[k] + i] - centre);
      }
      nearest += Math.max(0, low, -high) ** 2;
      farthest += Math.max(-low, high) ** 2;
    }
    return { nearest: Math.sqrt(nearest), farthest: Math.sqrt(farthest) };
  }

  /** Bisects until no simplex has a node in the middle of an edge. */
  conform(list: Simplices): void {
    for (let before = -1; before !== this.midpoints.size;) {
      before = this.midpoints.size;
      for (let cell = 0; cell < list.parents.length; cell++) {
        while (this.hasHangingNode(list.nodes, cell)) this.bisect(list, cell);
      }
      checkCellCount(list.parents.length);
    }
  }

  /** Ties between edges go by their keys, so that a face is cut alike from both sides. */
  bisect({ nodes, parents, depths }: Simplices, cell: number): void {
    const x = this.coordinates;
    let [longest, longestKey, first, second] = [-1, 0, 0, 0];
    for (let i = 4 * cell + 1; i < 4 * cell + 4 && nodes[i] >= 0; i++) {
      for (let j = 4 * cell; j < i; j++) {
        let length = 0;
        for (let k = 0; k < 3; k++) length += (x[3 * nodes[i] + k] - x[3 * nodes[j] + k]) ** 2;
        const key = edgeKey(nodes[i], nodes[j]);
        if (length < longest || (length === longest && key > longestKey)) continue;
        [longest, longestKey, first, second] = [length, key, i, j];
      }
    }
    let middle = this.midpoints.get(longestKey);
    if (middle === undefined) {
      this.midpoints.set(longestKey, (middle = this.touched.push(false) - 1));
      for (let k = 0; k < 3; k++) x.push((x[3 * nodes[first] + k] + x[3 * nodes[second] + k]) / 2);
      this.touched[nodes[first]] = this.touched[nodes[second]] = true;
    }
    for (let k = 4 * cell; k < 4 * cell + 4; k++) nodes.push(k === second ? middle : nodes[k]);
    nodes[first] = middle;
    parents.push(parents[cell]);
    depths.push(++depths[cell]);
  }

  private hasHangingNode(nodes: readonly number[], cell: number): boolean {
    for (let i = 4 * cell + 1; i < 4 * cell + 4 && nodes[i] >= 0; i++) {
      if (!this.touched[nodes[i]]) continue;
      for (let j = 4 * cell; j < i; j++) {
        if (this.touched[nodes[j]] && this.midpoints.has(edgeKey(nodes[i], nodes[j]))) return true;
      }
    }
    return false;
  }
}

function unpack({ shapes, nodeStart, nodes }: ElementList): Simplices {
  const slots = Array.from({ length: 4 * shapes.length }, (_, k) => {
    const at = nodeStart[k >> 2] + (k & 3);
    return at < nodeStart[(k >> 2) + 1] ? nodes[at] : -1;
  });
  const parents = Array.from(shapes, (_, k) => k);
  return { nodes: slots, parents, depths: parents.map(() => 0) };
}

/** Children take their parent's place in the order, which keeps neighbours close in memory. */
function pack({ nodes, parents }: Simplices): Offspring {
  const order = parents.map((_, k) => k).sort((a, b) => parents[a] - parents[b]);
  const shapes = new Uint8Array(order.length);
  const nodeStart = new Int32Array(order.length + 1);
  const packed: number[] = [];
  order.forEach((cell, k) => {
    for (let at = 4 * cell; at < 4 * cell + 4 && nodes[at] >= 0; at++) packed.push(nodes[at]);
    nodeStart[k + 1] = packed.length;
    shapes[k] = SIMPLICES[packed.length - nodeStart[k] - 1];
  });
  return {
    elements: { shapes, nodeStart, nodes: Int32Array.from(packed) },
    parents: Int32Array.from(order, (cell) => parents[cell]),
  };
}
