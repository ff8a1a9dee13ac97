import { PerspectiveCamera, Ray, Vector3 } from 'three/webgpu';
import type { Mesh } from '../../mesh/types.ts';
import { roundStep } from '../fields.ts';
import type { Box, Point, Projection, Viewport } from '../projection.ts';
import { type UnitBox, unitBoxOf } from '../tracing/unit-box.ts';

/** Where a solid is seen from: degrees anticlockwise from the low-y side, and above the horizon. */
export interface Orbit {
  readonly azimuth: number;
  readonly elevation: number;
}

/** Vertical, in degrees: enough to give depth, too little to bend a box. */
const FIELD_OF_VIEW = 16;
const DEGREE = Math.PI / 180;
/** Below this height, against its longest side, a body is stretched unless the user says otherwise. */
const FLAT = 0.15;

/** A round vertical exaggeration that makes a flat body thick enough to look into. */
export function naturalExaggeration(bounds: Mesh['bounds']): number {
  const height = (bounds.max[2] - bounds.min[2]) / unitBoxOf(bounds).extent;
  return height >= FLAT || height === 0 ? 1 : roundStep(0.28 / height);
}

/** The sheet that a solid's picture lies on, which pans and zooms as a plane mesh does. */
export function pictureBounds(bounds: Mesh['bounds'], exaggeration: number): Box {
  const [x, y] = unitBoxOf(bounds).centre;
  const [a, b, c] = bounds.max.map((high, axis) => (high - bounds.min[axis]) / 2);
  const across = Math.hypot(a, b);
  // What the body needs from any side, when it is seen from some 30° above.
  const up = 0.58 * across + 0.92 * c * exaggeration;
  return { min: [x - across, y - up], max: [x + across, y + up] };
}

/** Maps between a solid and the screen. The eye stays outside: zooming narrows its view. */
export class SolidCamera {
  readonly camera = new PerspectiveCamera();
  readonly bounds: Mesh['bounds'];
  /** The box that is drawn and labelled. Staircases of fractures may stick out of it. */
  readonly frame: Mesh['bounds'];
  readonly box: UnitBox;
  readonly viewport: Viewport;
  readonly exaggeration: number;

  /** `picture` projects the `pictureBounds`. */
  constructor(
    bounds: Mesh['bounds'],
    picture: Projection,
    orbit: Orbit,
    exaggeration: number,
    frame = bounds,
  ) {
    this.bounds = bounds;
    this.frame = frame;
    this.box = unitBoxOf(bounds);
    this.viewport = picture.viewport;
    this.exaggeration = exaggeration;
    const { camera } = this;
    const radius = this.toScene(bounds.max).length();
    const distance = radius / Math.tan((FIELD_OF_VIEW / 2) * DEGREE);
    // From above the low-y side, x points right and y up, as on a plan.
    camera.rotation.set((90 - orbit.elevation) * DEGREE, 0, orbit.azimuth * DEGREE, 'ZXY');
    camera.translateZ(distance).updateMatrixWorld();
    camera.fov = FIELD_OF_VIEW;
    camera.near = distance - 2 * radius;
    camera.far = distance + 2 * radius;
    const half = radius * this.box.extent * picture.scale;
    const [x, y] = picture.toScreen(this.box.centre);
    camera.setViewOffset(
      2 * half,
      2 * half,
      half - x,
      half - y,
      this.viewport.width,
      this.viewport.height,
    );
  }

  toScreen(point: ArrayLike<number>): Point {
    const { x, y } = this.toScene(point).project(this.camera);
    return [((1 + x) / 2) * this.viewport.width, ((1 - y) / 2) * this.viewport.height];
  }

  /** The line of sight through a pixel, in the unit box. */
  rayThrough([x, y]: Point): Ray {
    const { camera, viewport, exaggeration } = this;
    const origin = camera.position.clone();
    const target = new Vector3(
      (2 * x) / viewport.width - 1,
      1 - (2 * y) / viewport.height,
      0.5,
    ).unproject(camera);
    origin.z /= exaggeration;
    target.z /= exaggeration;
    return new Ray(origin, target.sub(origin).normalize());
  }

  /** Whether the eye is outside the bounds on their low (0) or high (1) side along `axis`. */
  faces(axis: number, side: number): boolean {
    const eye = this.camera.position.getComponent(axis);
    return (side ? eye : -eye) > this.toScene(this.bounds.max).getComponent(axis);
  }

  private toScene(point: ArrayLike<number>): Vector3 {
    const { centre, extent } = this.box;
    const height = (point[2] - centre[2]) * this.exaggeration;
    return new Vector3(point[0] - centre[0], point[1] - centre[1], height).divideScalar(extent);
  }
}
