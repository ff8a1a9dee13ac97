/** Along the two axes that a plane mesh spans, or in CSS pixels from a view's top left corner. */
export type Point = readonly [number, number];

export interface Box {
  readonly min: Point;
  readonly max: Point;
}

/** Relative to the fitted view, so that it shows the same thing on a screen of any size. */
export interface Camera {
  readonly centre: Point;
  /** 1 fits the domain. */
  readonly zoom: number;
}

export interface Viewport {
  readonly width: number;
  readonly height: number;
  /** Pixels that a fitted domain leaves free: top, right, bottom, left. */
  readonly margins: readonly [number, number, number, number];
  /** Multiplies the width of lines, for a presenter. */
  readonly boldness?: number;
}

export const MIN_ZOOM = 0.2;
/** Beyond this, single-precision vertices would be a pixel out. */
export const MAX_ZOOM = 5000;

/** Lines and arrows are a little finer on a phone and a little bolder on a projector. */
export function markScale({ width, height, boldness = 1 }: Viewport): number {
  return boldness * Math.min(1.3, Math.max(0.75, Math.sqrt(width * height) / 800));
}

/** Maps between a domain and the screen. A null camera fits the domain. */
export class Projection {
  readonly bounds: Box;
  readonly viewport: Viewport;
  readonly camera: Camera;
  /** Pixels for each unit of length. */
  readonly scale: number;
  /** Where the camera's centre is on the screen. */
  readonly focus: Point;

  constructor(bounds: Box, viewport: Viewport, camera: Camera | null) {
    const [top, right, bottom, left] = viewport.margins;
    const width = Math.max(viewport.width - left - right, 40);
    const height = Math.max(viewport.height - top - bottom, 40);
    const { min, max } = bounds;
    this.bounds = bounds;
    this.viewport = viewport;
    this.camera = camera ?? { centre: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2], zoom: 1 };
    this.scale = this.camera.zoom * Math.min(width / (max[0] - min[0]), height / (max[1] - min[1]));
    this.focus = [left + width / 2, top + height / 2];
  }

  screenX(x: number): number {
    return this.focus[0] + (x - this.camera.centre[0]) * this.scale;
  }

  screenY(y: number): number {
    return this.focus[1] - (y - this.camera.centre[1]) * this.scale;
  }

  toScreen(point: ArrayLike<number>): Point {
    return [this.screenX(point[0]), this.screenY(point[1])];
  }

  toWorld([x, y]: Point): Point {
    const { centre } = this.camera;
    return [
      centre[0] + (x - this.focus[0]) / this.scale,
      centre[1] - (y - this.focus[1]) / this.scale,
    ];
  }

  /** The camera that magnifies by `factor` and carries what is under pixel `from` to pixel `to`. */
  moved(from: Point, to: Point, factor = 1): Camera {
    const zoom = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, this.camera.zoom * factor));
    const scale = (this.scale * zoom) / this.camera.zoom;
    const [x, y] = this.toWorld(from);
    return {
      centre: [x - (to[0] - this.focus[0]) / scale, y + (to[1] - this.focus[1]) / scale],
      zoom,
    };
  }
}
