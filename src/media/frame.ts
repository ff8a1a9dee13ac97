import type { Mesh } from '../mesh/types.ts';

/** Where a medium is sampled, along the mesh's own axes. */
export interface Samples {
  /** Three numbers a point; zero along the axes that the mesh does not have. */
  readonly points: Float64Array;
  /** The box round the whole mesh: one number for each of its axes. */
  readonly min: readonly number[];
  readonly size: readonly number[];
}

export function centroidSamples(mesh: Mesh, cells: Int32Array): Samples {
  const { axes, bounds } = mesh;
  return {
    points: gatherCentroids(mesh, cells, axes),
    min: axes.map((axis) => bounds.min[axis]),
    size: axes.map((axis) => bounds.max[axis] - bounds.min[axis]),
  };
}

export function gatherCentroids(
  { cellCentroids }: Mesh,
  cells: Int32Array,
  axes: readonly number[] = [0, 1, 2],
): Float64Array {
  const points = new Float64Array(3 * cells.length);
  axes.forEach((axis, i) => {
    for (let k = 0; k < cells.length; k++) points[3 * k + i] = cellCentroids[3 * cells[k] + axis];
  });
  return points;
}

/** Cosine and sine of an angle in degrees. */
export function direction(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  return [Math.cos(radians), Math.sin(radians)];
}
