import { accumulate } from '../linalg/sparse.ts';
import { CellMap } from './mapping.ts';
import { depthInside, invertMap, pullInside } from './reference-cell.ts';
import type { Mesh } from './types.ts';

/** A point this far outside a cell, relative to the cell's size, still counts as in it. */
const SLACK = 1e-6;
/** Mean cells along each side of a bin. */
const BIN_WIDTH = 2;

const locators = new WeakMap<Mesh, Locator>();

/** The mesh's locator, built at the first call and kept as long as the mesh. */
export function locatorOf(mesh: Mesh): Locator {
  let locator = locators.get(mesh);
  if (!locator) locators.set(mesh, (locator = new Locator(mesh)));
  return locator;
}

/** Finds cells by position, through a uniform grid of bins that list the cells they touch. */
export class Locator {
  private readonly mesh: Mesh;
  private readonly map: CellMap;
  private readonly counts = [1, 1, 1];
  /** Bins per unit length along each axis. */
  private readonly density = [0, 0, 0];
  private readonly binStart: Int32Array;
  private readonly binCells: Int32Array;
  /** Lowest x, y, z and highest x, y, z of the cell last measured. */
  private readonly box = new Float64Array(6);
  private readonly trial = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.map = new CellMap(mesh);
    this.chooseBins();
    const start = new Int32Array(this.counts[0] * this.counts[1] * this.counts[2] + 1);
    this.eachEntry((bin) => start[bin + 1]++);
    accumulate(start);
    const next = start.slice();
    const cells = new Int32Array(start[start.length - 1]);
    this.eachEntry((bin, cell) => (cells[next[bin]++] = cell));
    this.binStart = start;
    this.binCells = cells;
  }

  /**
   * The cell that holds the point x, y, z, or -1. Writes its reference coordinates to `local`.
   * A point on a face or node goes to one of the cells that share it.
   */
  find(point: ArrayLike<number>, local?: Float64Array): number {
    const { map, trial, counts, box } = this;
    const bin =
      this.slot(0, point[0]) +
      counts[0] * (this.slot(1, point[1]) + counts[1] * this.slot(2, point[2]));
    let best = -1;
    let bestDepth = -SLACK;
    for (let k = this.binStart[bin]; k < this.binStart[bin + 1]; k++) {
      const cell = this.binCells[k];
      this.measure(cell);
      if (this.misses(box, point, point)) continue;
      map.moveTo(cell);
      const distance = invertMap(map, point, trial);
      const depth = depthInside(map.shape, trial);
      if (!(distance <= SLACK && depth > bestDepth)) continue;
      best = cell;
      bestDepth = depth;
      pullInside(map.shape, trial);
      local?.set(trial);
      if (depth >= 0) break;
    }
    return best;
  }

  /** The cells whose bounding boxes meet the box from `min` to `max`, in rising order. */
  cellsInBox(min: ArrayLike<number>, max: ArrayLike<number>): Int32Array {
    const found = new Set<number>();
    this.eachBin([min[0], min[1], min[2], max[0], max[1], max[2]], 0, (bin) => {
      for (let k = this.binStart[bin]; k < this.binStart[bin + 1]; k++) {
        this.measure(this.binCells[k]);
        if (!this.misses(this.box, min, max)) found.add(this.binCells[k]);
      }
    });
    return Int32Array.from(found).sort();
  }

  private misses(box: Float64Array, min: ArrayLike<number>, max: ArrayLike<number>): boolean {
    const { axes } = this.mesh;
    for (let k = 0; k < axes.length; k++) {
      if (!(max[axes[k]] >= box[axes[k]] && min[axes[k]] <= box[3 + axes[k]])) return true;
    }
    return false;
  }

  /** Bins take the proportions of the mean cell, and are no more numerous than the cells. */
  private chooseBins(): void {
    const { axes, bounds, cellCount } = this.mesh;
    const meanSize = [0, 0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      this.measure(cell);
      for (let i = 0; i < 3; i++) meanSize[i] += (this.box[3 + i] - this.box[i]) / cellCount;
    }
    const length = (axis: number): number => bounds.max[axis] - bounds.min[axis];
    const wanted = axes.map((axis) =>
      Math.min(cellCount, Math.max(1, length(axis) / (BIN_WIDTH * meanSize[axis]))),
    );
    const excess = Math.max(1, wanted.reduce((product, count) => product * count) / cellCount);
    axes.forEach((axis, k) => {
      this.counts[axis] = Math.ceil(wanted[k] / excess ** (1 / axes.length));
      this.density[axis] = this.counts[axis] / length(axis);
    });
  }

  private measure(cell: number): void {
    const { box } = this;
    const { coordinates, cells } = this.mesh;
    let longest = 0;
    for (let i = 0; i < 3; i++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++) {
        const value = coordinates[3 * cells.nodes[k] + i];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      box[i] = low;
      box[3 + i] = high;
      longest = Math.max(longest, high - low);
    }
    for (let i = 0; i < 3; i++) {
      box[i] -= SLACK * longest;
      box[3 + i] += SLACK * longest;
    }
  }

  private slot(axis: number, value: number): number {
    const slot = Math.floor((value - this.mesh.bounds.min[axis]) * this.density[axis]);
    return slot > 0 ? Math.min(slot, this.counts[axis] - 1) : 0;
  }

  private eachEntry(visit: (bin: number, cell: number) => unknown): void {
    for (let cell = 0; cell < this.mesh.cellCount; cell++) {
      this.measure(cell);
      this.eachBin(this.box, cell, visit);
    }
  }

  private eachBin(
    box: ArrayLike<number>,
    cell: number,
    visit: (bin: number, cell: number) => unknown,
  ): void {
    const { counts } = this;
    const firstX = this.slot(0, box[0]);
    const lastX = this.slot(0, box[3]);
    const firstY = this.slot(1, box[1]);
    const lastY = this.slot(1, box[4]);
    for (let k = this.slot(2, box[2]), lastZ = this.slot(2, box[5]); k <= lastZ; k++) {
      for (let j = firstY; j <= lastY; j++) {
        for (let i = firstX; i <= lastX; i++) visit(i + counts[0] * (j + counts[1] * k), cell);
      }
    }
  }
}
