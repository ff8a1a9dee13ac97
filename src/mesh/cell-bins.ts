import { accumulate } from '../linalg/sparse.ts';
import type { Mesh } from './types.ts';

const CELLS_PER_BIN = 48;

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
    for (let cell = 0; cell < cellCount; cell++) {
      this.cells[next[binOf[cell]]++] = cell;
      for (let i = 0, at = 6 * binOf[cell]; i < axes.length; i++, at += 2) {
        for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
          const value = coordinates[3 * nodes[k] + axes[i]];
          if (value < boxes[at]) boxes[at] = value;
          if (value > boxes[at + 1]) boxes[at + 1] = value;
        }
      }
    }
    this.boxes = boxes;
  }

  /**
   * Visits every cell within `margin` of a segment, and some others. Coordinates are along the
   * mesh's axes; an axis past the end of `a` is not looked at.
   */
  near(
    a: ArrayLike<number>,
    b: ArrayLike<number>,
    margin: number,
    visit: (cell: number) => void,
  ): void {
    const { start, cells, boxes } = this;
    for (let bin = 0; bin + 1 < start.length; bin++) {
      let enter = 0;
      let leave = 1;
      for (let i = 0; i < a.length && enter <= leave; i++) {
        const slack = margin + 1e-9 * (boxes[6 * bin + 2 * i + 1] - boxes[6 * bin + 2 * i]);
        const low = boxes[6 * bin + 2 * i] - slack - a[i];
        const high = boxes[6 * bin + 2 * i + 1] + slack - a[i];
        const step = b[i] - a[i];
        if (step === 0) {
          if (low > 0 || high < 0) leave = -1;
        } else {
          enter = Math.max(enter, (step > 0 ? low : high) / step);
          leave = Math.min(leave, (step > 0 ? high : low) / step);
        }
      }
      if (enter <= leave) for (let k = start[bin]; k < start[bin + 1]; k++) visit(cells[k]);
    }
  }
}
