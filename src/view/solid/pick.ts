import { Vector3 } from 'three/webgpu';
import { neighbourCell } from '../../mesh/faces.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceGap, invertMap, pullInside } from '../../mesh/reference-cell.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Point } from '../projection.ts';
import type { SolidCamera } from './camera.ts';
import type { Surface } from './surface.ts';

export interface Hit {
  /** x, y, z in the scene's units. */
  readonly point: [number, number, number];
  readonly cell: number;
  /** The axis that the face looks along most nearly. */
  readonly axis: number;
}

/** The nearest point of the surface under a pixel; with `farSide`, of the faces turned away. */
export function pick(
  { positions, cells, triangles }: Surface,
  camera: SolidCamera,
  pixel: Point,
  farSide = false,
): Hit | undefined {
  const ray = camera.rayThrough(pixel);
  const [a, b, c, point] = [0, 1, 2, 3].map(() => new Vector3());
  const { centre, extent } = camera.box;
  let nearest = Infinity;
  let hit: Hit | undefined;
  for (let k = 0; k < triangles.length; k += 3) {
    a.fromArray(positions, 3 * triangles[k]);
    b.fromArray(positions, 3 * triangles[k + 1]);
    c.fromArray(positions, 3 * triangles[k + 2]);
    if (!ray.intersectTriangle(c, b, a, farSide, point)) continue;
    const distance = point.distanceToSquared(ray.origin);
    if (distance >= nearest) continue;
    nearest = distance;
    const normal = b.sub(a).cross(c.sub(a)).toArray().map(Math.abs);
    hit = {
      point: [
        centre[0] + extent * point.x,
        centre[1] + extent * point.y,
        centre[2] + extent * point.z,
      ],
      cell: cells[triangles[k]],
      axis: normal.indexOf(Math.max(...normal)),
    };
  }
  return hit;
}

export interface CellHit extends Hit {
  /** The boundary face that the point is on, or on a surface its cell's nearest; otherwise -1. */
  readonly boundaryFace: number;
}

/** A drawn face may be this far from a warped one, as a share of its cell. */
const WARP = 0.1;

/** Faces are drawn flat and in single precision. This puts a point of one truly in its cell. */
export function withinCell(mesh: Mesh, hit: Hit): CellHit {
  const { cell } = hit;
  const map = new CellMap(mesh);
  const [local, point] = [new Float64Array(3), new Float64Array(3)];
  map.moveTo(cell);
  if (invertMap(map, hit.point, local) === Infinity) return { ...hit, boundaryFace: -1 };
  pullInside(map.shape, local);
  map.position(local[0], local[1], local[2], point);
  const [x, y, z] = point.map((value, i) =>
    Math.min(mesh.bounds.max[i], Math.max(mesh.bounds.min[i], value)),
  );

  let boundaryFace = -1;
  let least = mesh.dimension === 3 ? WARP : Infinity;
  mesh.cellFaces.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]).forEach((face, k) => {
    const gap = faceGap(map.shape, k, local);
    if (gap < least && neighbourCell(mesh, face, cell) < 0) [boundaryFace, least] = [face, gap];
  });
  return { ...hit, point: [x, y, z], boundaryFace };
}
