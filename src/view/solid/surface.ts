import type { UnitBox } from '../tracing/unit-box.ts';
import type { Polygon } from './polygon.ts';

/** The faces on show. Each has vertices of its own, and runs anticlockwise seen from outside. */
export interface Surface {
  /** x, y, z in the unit box. */
  readonly positions: Float32Array;
  /** The cell of each vertex. */
  readonly cells: Float32Array;
  /** Three vertices each. */
  readonly triangles: Uint32Array;
  /** Two vertices each. */
  readonly edges: Uint32Array;
  readonly faceCount: number;
}

/** Collects polygons into a surface. */
export class SurfaceBuilder {
  private readonly box: UnitBox;
  private positions = new Float32Array(3 << 14);
  private cells = new Float32Array(1 << 14);
  private vertexCount = 0;
  private readonly sizes: number[] = [];

  constructor(box: UnitBox) {
    this.box = box;
  }

  add({ points, count }: Polygon, cell: number): void {
    if (count < 3) return;
    if (this.vertexCount + count > this.cells.length) {
      this.positions = doubled(this.positions);
      this.cells = doubled(this.cells);
    }
    const { centre, extent } = this.box;
    for (let k = 0; k < count; k++, this.vertexCount++) {
      this.cells[this.vertexCount] = cell;
      for (let i = 0; i < 3; i++) {
        this.positions[3 * this.vertexCount + i] = (points[3 * k + i] - centre[i]) / extent;
      }
    }
    this.sizes.push(count);
  }

  finish(withEdges: boolean): Surface {
    const { vertexCount, sizes } = this;
    const triangles = new Uint32Array(3 * (vertexCount - 2 * sizes.length));
    const edges = new Uint32Array(withEdges ? 2 * vertexCount : 0);
    for (let face = 0, first = 0, at = 0; face < sizes.length; first += sizes[face++]) {
      for (let k = 2; k < sizes[face]; k++) {
        triangles[at++] = first;
        triangles[at++] = first + k - 1;
        triangles[at++] = first + k;
      }
      for (let k = 0; withEdges && k < sizes[face]; k++) {
        edges[2 * (first + k)] = first + k;
        edges[2 * (first + k) + 1] = first + ((k + 1) % sizes[face]);
      }
    }
    const positions = this.positions.slice(0, 3 * vertexCount);
    return {
      positions,
      cells: this.cells.slice(0, vertexCount),
      triangles,
      edges,
      faceCount: sizes.length,
    };
  }
}

function doubled(array: Float32Array): Float32Array<ArrayBuffer> {
  const longer = new Float32Array(2 * array.length);
  longer.set(array);
  return longer;
}
