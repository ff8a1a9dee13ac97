import { PerspectiveCamera, Ray, Vector3 } from 'three/webgpu';
import type { Mesh } from '../../mesh/types.ts';
import { roundStep } from '../fields.ts';
import type { Point, Viewport } from '../projection.ts';
import { type UnitBox, unitBoxOf } from '../tracing/unit-box.ts';
import type { Orbit } from './orbit.ts';

/** Vertical, in degrees: enough to give depth, too little to bend a box. */
const FIELD_OF_VIEW = 22;
/** Below this height, against its longest side, a body is stretched unless the user says otherwise. */
const FLAT = 0.15;

/** A round vertical exaggeration that makes a flat body thick enough to look into. */
export function naturalExaggeration(bounds: Mesh['bounds']): number {
  const height = (bounds.max[2] - bounds.min[2]) / unitBoxOf(bounds).extent;
  return height >= FLAT ? 1 : roundStep(0.28 / height);
}

/** Maps between a solid and the screen. The eye stays outside: zooming narrows its view. */
export class SolidCamera {
  readonly camera = new PerspectiveCamera();
  readonly bounds: Mesh['bounds'];
  readonly box: UnitBox;
  readonly viewport: Viewport;
  readonly exaggeration: number;
  /** Pixels for each unit of horizontal length, at the body's centre. */
  readonly scale: number;
  /** The pixels that one unit of `Orbit.pan` moves the picture by. */
  readonly panUnit: number;

  constructor(bounds: Mesh['bounds'], viewport: Viewport, orbit: Orbit, exaggeration: number) {
    this.bounds = bounds;
    this.box = unitBoxOf(bounds);
    this.viewport = viewport;
    this.exaggeration = exaggeration;
    const { camera } = this;
    const radius = this.toScene(bounds.max).length();
    const halfAngle = (FIELD_OF_VIEW * Math.PI) / 360;
    const distance = radius / Math.sin(halfAngle);
    const [azimuth, elevation] = [orbit.azimuth, orbit.elevation].map(
      (degrees) => (degrees * Math.PI) / 180,
    );
    // From above the south side, x points right and y up, as on a plan.
    camera.rotation.set(Math.PI / 2 - elevation, 0, azimuth, 'ZXY');
    camera.translateZ(distance).updateMatrixWorld();

    const { width, height, margins } = viewport;
    const [top, right, bottom, left] = margins;
    const room = [Math.max(width - left - right, 40), Math.max(height - top - bottom, 40)];
    // Halfway between a sphere that fits the width and one that fits both ways: few bodies are tall.
    const tallness = Math.max(0.72, Math.abs(this.toScene(bounds.max).z) / radius / 0.6);
    this.panUnit = Math.min(room[0], room[1] / Math.min(tallness, 1)) * orbit.zoom;
    this.scale = this.panUnit / (2 * distance * Math.tan(halfAngle)) / this.box.extent;
    const x = left + room[0] / 2 + (orbit.pan[0] - 0.5) * this.panUnit;
    const y = top + room[1] / 2 + (orbit.pan[1] - 0.5) * this.panUnit;
    camera.fov = FIELD_OF_VIEW;
    camera.near = distance - 2 * radius;
    camera.far = distance + 2 * radius;
    camera.setViewOffset(this.panUnit, this.panUnit, -x, -y, width, height);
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
