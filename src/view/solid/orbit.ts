import type { Point } from '../projection.ts';

/** Where a solid is seen from. It shows the same thing on a screen of any size. */
export interface Orbit {
  /** Degrees anticlockwise from the low-y side, and above the horizon. */
  readonly azimuth: number;
  readonly elevation: number;
  /** 1 fits the body. */
  readonly zoom: number;
  /** The body's centre from the middle of the screen, right and down, in the body's diameters. */
  readonly pan: Point;
}

export const HOME_ORBIT: Orbit = { azimuth: 35, elevation: 28, zoom: 1, pan: [0, 0] };
export const ORBIT_ZOOMS = [0.3, 200] as const;

export function turned(orbit: Orbit, azimuth: number, elevation: number): Orbit {
  return {
    ...orbit,
    azimuth: (orbit.azimuth + azimuth) % 360,
    elevation: Math.min(90, Math.max(-90, orbit.elevation + elevation)),
  };
}

/** Magnifies about the point `from`, and carries it to `to`. Both are measured as `pan` is. */
export function moved(orbit: Orbit, from: Point, to: Point, factor = 1): Orbit {
  const zoom = Math.min(ORBIT_ZOOMS[1], Math.max(ORBIT_ZOOMS[0], orbit.zoom * factor));
  const shift = (i: number): number => orbit.pan[i] - from[i] + (to[i] * orbit.zoom) / zoom;
  return { ...orbit, zoom, pan: [shift(0), shift(1)] };
}
