import { accumulate } from '../linalg/sparse.ts';
import type { Mesh } from './types.ts';

const CELLS_PER_BIN = 32;

const binsOfMesh = new WeakMap<Mesh, CellBins>();

export function cellBins(mesh: Mesh): CellBins {
  let bins = binsOfMesh.get(mesh);
  if (!bins) binsOfMesh.set(mesh, (bins = new CellBins(mesh)));
  return bins;
}

/** The cells, sorted by centroid into bins that know the box round their nodes. */
export class CellBins {
  private readonly start: Int32Array;
  private readonly cells: Int32Array;
  /** Low and high along each of the mesh's axes: six numbers a bin. */
  private readonly boxes: Float64Array;
  /** The longest diagonal of the box round any one cell of each bin. */
  private readonly reaches: Float64Array;
  /** Widens the boxes against rounding. */
  private readonly slack: number;

  constructor(mesh: Mesh) {
    const { axes, bounds, cellCount, cellCentroids, coordinates } = mesh;
    const { nodeStart, nodes } = mesh.cells;
    const perAxis = Math.ceil((cellCount / CELLS_PER_BIN) ** (1 / axes.length));
    const binCount = perAxis ** axes.length;
    const binOf = new Int32Array(cellCount);
    for (const axis of axes) {
      const low = bounds.min[axis];
      const scale = perAxis / (bounds.max[axis] - low);
      for (let cell = 0; cell < cellCount; cell++) {
        const step = Math.floor((cellCentroids[3 * cell + axis] - low) * scale);
        binOf[cell] = binOf[cell] * perAxis + Math.max(0, Math.min(perAxis - 1, step));
      }
    }
    this.start = new Int32Array(binCount + 1);
    for (let cell = 0; cell < cellCount; cell++) this.start[binOf[cell] + 1]++;
    accumulate(this.start);
    const next = this.start.slice();
    this.cells = new Int32Array(cellCount);
    const boxes = new Float64Array(6 * binCount).map((_, k) => (k % 2 ? -Infinity : Infinity));
    this.reaches = new Float64Array(binCount);
    for (let cell = 0; cell < cellCount; cell++) {
      const bin = binOf[cell];
      this.cells[next[bin]++] = cell;
      let squared = 0;
      for (let i = 0, at = 6 * bin; i < axes.length; i++, at += 2) {
        let low = Infinity;
        let high = -Infinity;
        for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
          low = Math.min(low, coordinates[3 * nodes[k] + axes[i]]);
          high = Math.max(high, coordinates[3 * nodes[k] + axes[i]]);
        }
        boxes[at] = Math.min(boxes[at], low);
        boxes[at + 1] = Math.max(boxes[at + 1], high);
        squared += (high - low) ** 2;
      }
      this.reaches[bin] = Math.max(this.reaches[bin], Math.sqrt(squared));
    }
    this.boxes = boxes;
    this.slack = 1e-9 * Math.max(...axes.map((axis) => bounds.max[axis] - bounds.min[axis]));
  }

  /**
   * Visits every cell within `margin` of a segment, and some others. Coordinates are along the
   * mesh's axes; an axis past the end of `a` is not looked at. No node of the cell is farther
   * than `reach` from its centroid.
   */
  near(
    a: ArrayLike<number>,
    b: ArrayLike<number>,
    margin: number,
    visit: (cell: number, reach: number) => void,
  ): void {
    const { start, cells, boxes, reaches } = this;
    const last = a.length - 1;
    const grown = margin + this.slack;
    const [west, east] = [Math.min(a[0], b[0]) - grown, Math.max(a[0], b[0]) + grown];
    const [south, north] = [Math.min(a[last], b[last]) - grown, Math.max(a[last], b[last]) + grown];
    for (let bin = 0, at = 0; at < boxes.length; bin++, at += 6) {
      if (boxes[at] > east || boxes[at + 1] < west) continue;
      if (boxes[at + 2 * last] > north || boxes[at + 2 * last + 1] < south) continue;
      let enter = 0;
      let leave = 1;
      for (let i = 0; i < a.length && enter <= leave; i++) {
        const low = boxes[at + 2 * i] - grown - a[i];
        const high = boxes[at + 2 * i + 1] + grown - a[i];
        const step = b[i] - a[i];
        if (step === 0) {
          if (low > 0 || high < 0) leave = -1;
        } else {
          enter = Math.max(enter, (step > 0 ? low : high) / step);
          leave = Math.min(leave, (step > 0 ? high : low) / step);
        }
      }
      if (enter <= leave)
        for (let k = start[bin]; k < start[bin + 1]; k++) visit(cells[k], reaches[bin]);
    }
  }
}
