import { checkCellCount } from '../../core/limits.ts';
import { boundingBox, type Point } from '../drawn/planar-graph.ts';
import type { Sheet } from './layout.ts';
import { contains } from './polygon.ts';

/** Breaks ties alike all along a line that runs midway between two of the grid's. */
const BIAS = 1e-6;

/**
 * The squares that stand for one sheet. Node i + width × j is the lower left corner of the square
 * with that number. The outermost squares are always empty, so no index leaves the grid.
 */
export class SquareGrid {
  readonly width: number;
  readonly filled: Uint8Array;
  private readonly step: Point;
  private readonly start: Point;

  constructor(sheet: Sheet) {
    const { low, high } = boundingBox(sheet.outline);
    const size = sheet.cellSize;
    const [u, v] = [0, 1].map((axis) => {
      const span = high[axis] - low[axis];
      if (!sheet.centred) {
        const count = Math.max(1, Math.round(span / size));
        return { count, step: span / count, first: low[axis] };
      }
      const first = Math.floor(low[axis] / size);
      return { count: Math.ceil(high[axis] / size) - first, step: size, first: first * size };
    });
    checkCellCount(u.count * v.count);
    this.width = u.count + 2;
    this.step = [u.step, v.step];
    this.start = [u.first - u.step, v.first - v.step];
    this.filled = new Uint8Array(this.width * (v.count + 2));
    for (let square = 0; square < this.filled.length; square++) {
      if (contains(sheet, this.place(square, 0.5 + BIAS))) this.filled[square] = 1;
    }
  }

  /** Where a node is or, with an offset of a half, the centre of its square. */
  place(node: number, offset = 0): Point {
    const { start, step, width } = this;
    return [
      start[0] + ((node % width) + offset) * step[0],
      start[1] + (Math.floor(node / width) + offset) * step[1],
    ];
  }

  /** The staircase of nodes from the one nearest to `from` to the one nearest to `to`. */
  walk(from: Point, to: Point): number[] {
    const { start, step, width } = this;
    const [a, b] = [from, to].map((point) =>
      point.map((x, axis) => (x - start[axis]) / step[axis]),
    );
    const last = [width - 1, this.filled.length / width - 1];
    const nearest = (point: number[]): number[] =>
      point.map((x, axis) => Math.min(last[axis], Math.max(1, Math.round(x + BIAS))));
    const [[i0, j0], [i1, j1]] = [nearest(a), nearest(b)];
    const [di, dj] = [Math.sign(i1 - i0), Math.sign(j1 - j0)];
    const miss = (i: number, j: number): number =>
      Math.abs((i - a[0]) * (b[1] - a[1]) - (j - a[1]) * (b[0] - a[0]));
    const nodes = [i0 + width * j0];
    for (let [i, j] = [i0, j0]; i !== i1 || j !== j1; nodes.push(i + width * j)) {
      if (j === j1 || (i !== i1 && miss(i + di, j) <= miss(i, j + dj))) i += di;
      else j += dj;
    }
    return nodes;
  }

  /** The edge out of a node that best stands for a segment which is shorter than a step. */
  stub(node: number, from: Point, to: Point): number[] {
    const { width } = this;
    const axis = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    const stride = axis === 0 ? 1 : width;
    const onward = (from[axis] + to[axis]) / 2 >= this.place(node)[axis];
    const [index, last] =
      axis === 0
        ? [node % width, width - 1]
        : [Math.floor(node / width), this.filled.length / width - 1];
    const other = index === 1 || (onward && index < last) ? node + stride : node - stride;
    return other > node === to[axis] > from[axis] ? [node, other] : [other, node];
  }

  /** Makes sure that the edge between two nodes has a square: the one nearer to `inland`. */
  support(a: number, b: number, inland: Point): void {
    const after = Math.min(a, b);
    const before = after - (Math.abs(a - b) === 1 ? this.width : 1);
    if (!this.filled[before] && !this.filled[after]) this.fillNearest([before, after], inland);
  }

  /** Fills the one of these squares that is nearest to a point. */
  fillNearest(squares: Iterable<number>, [x, y]: Point): void {
    let [nearest, least] = [-1, Infinity];
    for (const square of squares) {
      const centre = this.place(square, 0.5);
      const gap = Math.hypot(centre[0] - x, centre[1] - y);
      if (gap < least && this.isInner(square)) [nearest, least] = [square, gap];
    }
    this.filled[nearest] = 1;
  }

  /** Fills the fewest squares on the way from the first filled one to each of the others. */
  connect(): void {
    const { filled, width } = this;
    const parent = new Int32Array(filled.length).fill(-1);
    const root = filled.indexOf(1);
    const onward = [1, -1, width, -width];
    parent[root] = root;
    // Each round floods what is filled, and then steps once into the empty squares round it.
    for (let front = [root]; front.length > 0;) {
      const beyond: number[] = [];
      for (const square of front) {
        for (const move of onward) {
          const next = square + move;
          if (parent[next] >= 0 || !this.isInner(next)) continue;
          parent[next] = square;
          (filled[next] ? front : beyond).push(next);
          for (let gap = square; filled[next] && !filled[gap]; gap = parent[gap]) filled[gap] = 1;
        }
      }
      front = beyond;
    }
  }

  /** The edges between a filled square and an empty one, by their nodes. */
  rim(): [number, number][] {
    const { filled, width } = this;
    const edges: [number, number][] = [];
    for (let square = width; square < filled.length; square++) {
      if (filled[square] !== filled[square - width]) edges.push([square, square + 1]);
      if (filled[square] !== filled[square - 1]) edges.push([square, square + width]);
    }
    return edges;
  }

  private isInner(square: number): boolean {
    const { width, filled } = this;
    const column = square % width;
    return column > 0 && column < width - 1 && square > width && square < filled.length - width;
  }
}
