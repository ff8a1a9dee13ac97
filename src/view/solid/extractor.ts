import { accumulate } from '../../linalg/sparse.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Range } from '../fields.ts';
import { unitBoxOf } from '../tracing/unit-box.ts';
import { Polygon } from './polygon.ts';
import { type Surface, SurfaceBuilder } from './surface.ts';

const SKELETON_KEYS = [
  'coordinates',
  'cells',
  'bounds',
  'dimension',
  'cellCount',
  'cellStart',
  'cellFaces',
  'faceStart',
  'faceCells',
  'boundaryFaces',
  'grid',
] as const;

/** The parts of a mesh that drawing needs. */
export type Skeleton = Pick<Mesh, (typeof SKELETON_KEYS)[number]>;

export function skeletonOf(mesh: Mesh): Skeleton {
  return Object.fromEntries(SKELETON_KEYS.map((key) => [key, mesh[key]])) as Skeleton;
}

/** What to show of a mesh. Places along an axis are shares of its bounds. */
export interface Cut {
  /** The part that is kept along x, y and z. */
  readonly clip: readonly Range[];
  /** Only the planes at these places; null for an axis without one. */
  readonly slices?: readonly (number | null)[];
  /** Only this layer of a grid, from 0 at the bottom. */
  readonly layer?: number;
  /** Only the cells whose `values` lie in this range. */
  readonly threshold?: Range;
  readonly edges?: boolean;
}

/** A cut this near to the bounds, as a share of them, still meets the outermost cells. */
const INSET = 1e-7;

/** The two nodes of each edge of each shape. */
const EDGES = SHAPES.map(({ faces }) =>
  faces
    .flatMap((face) => face.map((node, k) => [node, face[(k + 1) % face.length]]))
    .filter(([a, b]) => a < b),
);

/** Finds the faces that a cut leaves visible, with work in proportion to them where it can. */
export class Extractor {
  /** One for each cell, for thresholds. */
  values: ArrayLike<number> | undefined;
  private readonly mesh: Skeleton;
  private readonly polygon = new Polygon();
  /** For each axis that has been cut across: the least and greatest coordinate of each cell. */
  private readonly spans: Float64Array[] = [];
  private layers: { start: Int32Array; cells: Int32Array } | undefined;

  constructor(mesh: Skeleton) {
    this.mesh = mesh;
  }

  extract({ clip, slices, layer, threshold, edges = false }: Cut): Surface {
    const { mesh, polygon, values } = this;
    const builder = new SurfaceBuilder(unitBoxOf(mesh.bounds));
    const walls = clip.flatMap(([low, high], axis) => [
      ...(low > 0 ? [{ axis, level: this.levelAt(axis, low), sign: -1 }] : []),
      ...(high < 1 ? [{ axis, level: this.levelAt(axis, high), sign: 1 }] : []),
    ]);
    const emit = (cell: number): void => {
      for (let k = 0; k < walls.length; k++)
        polygon.clip(walls[k].axis, walls[k].level, walls[k].sign);
      builder.add(polygon, cell);
    };
    const inLayer = layer !== undefined && mesh.grid ? this.cellsOfLayer(layer) : undefined;
    const limits = values && threshold;
    const isShown = (cell: number): boolean =>
      (!inLayer || this.layerOf(cell) === layer) &&
      (!limits || (values[cell] >= limits[0] && values[cell] <= limits[1]));

    if (mesh.dimension < 3) {
      this.eachCell(isShown, emit);
      return builder.finish(edges);
    }
    if (!slices)
      this.eachOuterFace(inLayer ?? (limits ? undefined : this.boundaryCells()), isShown, emit);
    const planes = slices?.flatMap((share, axis) =>
      share === null ? [] : [{ axis, level: this.levelAt(axis, share), sign: 1 }],
    );
    for (const { axis, level, sign } of planes ?? walls)
      this.eachCrossSection(axis, level, sign, isShown, emit);
    return builder.finish(edges);
  }

  private levelAt(axis: number, share: number): number {
    const { min, max } = this.mesh.bounds;
    return min[axis] + Math.min(1 - INSET, Math.max(INSET, share)) * (max[axis] - min[axis]);
  }

  /** The cells of a surface are their own faces. */
  private eachCell(isShown: (cell: number) => boolean, emit: (cell: number) => void): void {
    const { coordinates, cells, cellCount } = this.mesh;
    for (let cell = 0; cell < cellCount; cell++) {
      if (!isShown(cell)) continue;
      this.polygon.count = 0;
      for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++)
        this.polygon.add(coordinates, cells.nodes[k]);
      emit(cell);
    }
  }

  /** The faces of shown cells, among `candidates` or all, that no shown cell covers. */
  private eachOuterFace(
    candidates: Int32Array | undefined,
    isShown: (cell: number) => boolean,
    emit: (cell: number) => void,
  ): void {
    const { coordinates, cells, cellCount, cellStart, cellFaces, faceStart, faceCells } = this.mesh;
    for (let index = 0; index < (candidates?.length ?? cellCount); index++) {
      const cell = candidates ? candidates[index] : index;
      if (!isShown(cell)) continue;
      const { faces } = SHAPES[cells.shapes[cell]];
      for (let local = 0; local < faces.length; local++) {
        const face = cellFaces[cellStart[cell] + local];
        const first = faceStart[face];
        if (
          faceStart[face + 1] - first > 1 &&
          isShown(faceCells[first] + faceCells[first + 1] - cell)
        )
          continue;
        this.polygon.count = 0;
        for (let k = 0; k < faces[local].length; k++) {
          this.polygon.add(coordinates, cells.nodes[cells.nodeStart[cell] + faces[local][k]]);
        }
        emit(cell);
      }
    }
  }

  /** Where a plane cuts the shown cells. A face in the plane goes to the cell behind it. */
  private eachCrossSection(
    axis: number,
    level: number,
    sign: number,
    isShown: (cell: number) => boolean,
    emit: (cell: number) => void,
  ): void {
    const { coordinates, cells, cellCount } = this.mesh;
    const { polygon } = this;
    const spans = (this.spans[axis] ??= this.measureSpans(axis));
    for (let cell = 0; cell < cellCount; cell++) {
      if (level < spans[2 * cell] || level > spans[2 * cell + 1] || !isShown(cell)) continue;
      polygon.count = 0;
      for (const edge of EDGES[cells.shapes[cell]]) {
        const a = cells.nodes[cells.nodeStart[cell] + edge[0]];
        const b = cells.nodes[cells.nodeStart[cell] + edge[1]];
        const here = sign * (coordinates[3 * a + axis] - level);
        const next = sign * (coordinates[3 * b + axis] - level);
        if (here < 0 === next < 0) continue;
        polygon.add(coordinates, a, b, here / (here - next));
        polygon.points[3 * polygon.count - 3 + axis] = level;
      }
      polygon.wind(axis, sign);
      emit(cell);
    }
  }

  private measureSpans(axis: number): Float64Array {
    const { coordinates, cells, cellCount } = this.mesh;
    const spans = new Float64Array(2 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++) {
        low = Math.min(low, coordinates[3 * cells.nodes[k] + axis]);
        high = Math.max(high, coordinates[3 * cells.nodes[k] + axis]);
      }
      spans[2 * cell] = low;
      spans[2 * cell + 1] = high;
    }
    return spans;
  }

  private boundaryCells(): Int32Array {
    const { boundaryFaces, faceStart, faceCells } = this.mesh;
    // Faces are numbered as the cells meet them, so one cell's boundary faces are listed together.
    return boundaryFaces
      .map((face) => faceCells[faceStart[face]])
      .filter((cell, k, all) => cell !== all[k - 1]);
  }

  private layerOf(cell: number): number {
    const { grid } = this.mesh;
    return grid ? Math.floor(grid.cellBox[cell] / (grid.counts[0] * grid.counts[1])) : 0;
  }

  private cellsOfLayer(layer: number): Int32Array {
    if (!this.layers) {
      const { cellCount, grid } = this.mesh;
      const start = new Int32Array((grid?.counts[2] ?? 1) + 1);
      for (let cell = 0; cell < cellCount; cell++) start[this.layerOf(cell) + 1]++;
      accumulate(start);
      const next = start.slice();
      const cells = new Int32Array(cellCount);
      for (let cell = 0; cell < cellCount; cell++) cells[next[this.layerOf(cell)]++] = cell;
      this.layers = { start, cells };
    }
    return this.layers.cells.subarray(this.layers.start[layer], this.layers.start[layer + 1]);
  }
}
