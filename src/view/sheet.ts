import { buildMesh } from '../mesh/build.ts';
import { gridSource } from '../mesh/grid.ts';
import { locatorOf } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/types.ts';
import { isPlane, type PlaneGeometry, planeGeometry } from './plane-geometry.ts';

/** A plane across one axis, at a share of the mesh's extent along it. */
export interface Slice {
  readonly axis: number;
  readonly share: number;
}

/** A flat map of a mesh: itself if it is plane, or else a slice. */
export interface Sheet {
  readonly geometry: PlaneGeometry;
  /** From values on the mesh's cells to values on the sheet's; NaN outside the mesh. */
  sample(values: Float64Array): Float64Array;
}

/** Along each side of a slice. */
const SAMPLES = 160;
/** Keeps a slice off the faces between layers, where either cell might answer. */
const NUDGE = 1e-4;

/** Nothing for a curved surface, which no plane shows. */
export function sheetOf(mesh: Mesh, { axis, share }: Slice): Sheet | undefined {
  if (isPlane(mesh)) return { geometry: planeGeometry(mesh), sample: (values) => values };
  if (mesh.dimension !== 3) return undefined;
  const { min, max } = mesh.bounds;
  const across = [0, 1, 2].filter((other) => other !== axis);
  const lattice = buildMesh(
    gridSource({
      grid: [SAMPLES, SAMPLES],
      origin: across.map((i) => min[i]),
      size: across.map((i) => max[i] - min[i]),
      cell: 'quadrilateral',
    }),
  );
  const point = new Float64Array(3);
  point[axis] = min[axis] + (max[axis] - min[axis]) * Math.min(share + NUDGE, 1 - NUDGE);
  const cells = Int32Array.from({ length: lattice.cellCount }, (_, k) => {
    point[across[0]] = lattice.cellCentroids[3 * k];
    point[across[1]] = lattice.cellCentroids[3 * k + 1];
    return locatorOf(mesh).find(point);
  });
  return {
    geometry: planeGeometry(lattice),
    sample: (values) => Float64Array.from(cells, (cell) => (cell < 0 ? NaN : values[cell])),
  };
}
