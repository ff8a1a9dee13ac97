import { Vector3 } from 'three/webgpu';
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
