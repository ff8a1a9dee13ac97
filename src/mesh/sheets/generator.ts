import { seededRandom } from '../../core/random.ts';
import type { Point } from '../drawn/planar-graph.ts';
import type { Vector3 } from '../types.ts';
import { along, type Box, byAxis, cross } from '../vectors.ts';
import type { Sheet } from './layout.ts';

/** An ellipse is drawn as a polygon of this many sides, with the same area. */
const SIDES = 24;
const TURN = (2 * Math.PI) / SIDES;
const EQUAL_AREA = Math.sqrt(TURN / Math.sin(TURN));

export interface NetworkLaw {
  readonly seed: number;
  readonly count: number;
  readonly box: Box;
  /** Lengths are long diameters l, with a density in proportion to l^-exponent between these. */
  readonly minLength: number;
  readonly maxLength: number;
  /** Above 1. */
  readonly exponent: number;
  /** The long axis over the short one. */
  readonly aspect: number;
}

/**
 * Ellipses with uniform centres and orientations and power-law lengths (Pichot, Erhel and de Dreuzy,
 * section 2.1). A larger count adds to the same fractures.
 */
export function randomSheets(law: NetworkLaw): Omit<Sheet, 'cellSize'>[] {
  const { uniform } = seededRandom(law.seed);
  const { box, minLength, maxLength, exponent, aspect } = law;
  const tail = (minLength / maxLength) ** (exponent - 1);
  return Array.from({ length: law.count }, (_, k) => {
    const origin = byAxis((i) => box.min[i] + uniform() * (box.max[i] - box.min[i]));
    const radius = (minLength * (1 - uniform() * (1 - tail)) ** (-1 / (exponent - 1))) / 2;
    const [height, bearing, spin] = [uniform(), 2 * Math.PI * uniform(), Math.PI * uniform()];
    const strike: Vector3 = [-Math.sin(bearing), Math.cos(bearing), 0];
    const flat = Math.sqrt(1 - height * height);
    const normal: Vector3 = [flat * Math.cos(bearing), flat * Math.sin(bearing), height];
    const u = along(
      along([0, 0, 0], strike, Math.cos(spin)),
      cross(normal, strike),
      Math.sin(spin),
    );
    const outline = Array.from({ length: SIDES }, (_, corner): Point => [
      EQUAL_AREA * radius * Math.cos(corner * TURN),
      (EQUAL_AREA * radius * Math.sin(corner * TURN)) / aspect,
    ]);
    const sides = outline.map(() => []);
    return {
      name: `fracture ${k + 1}`,
      origin,
      u,
      v: cross(normal, u),
      normal,
      outline,
      sides,
      centred: true,
    };
  });
}
