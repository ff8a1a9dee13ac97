// Perfectly matched layers: within one, its axis is stretched by s = 1 + i σ / ω.
import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';

/** What a wave at right angles keeps after crossing a layer twice. */
const ECHO = 1e-4;

export interface Layers {
  readonly axes: readonly number[];
  /** Where the layers begin along each of those axes; infinite on a side without one. */
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly thickness: number;
  /** σ / ω at the back. It grows as the square of the depth. */
  readonly strength: number;
}

/** A layer inside each side of the bounding box that has absorbing faces. */
export function layersOf(
  mesh: Mesh,
  absorbing: readonly number[],
  thickness: number,
  wavenumber: number,
): Layers {
  const { axes, bounds } = mesh;
  const [low, high] = [-Infinity, Infinity].map((never) => axes.map(() => never));
  const centre = new Float64Array(3);
  for (const face of absorbing) {
    faceCentre(mesh, face, centre);
    axes.forEach((axis, k) => {
      const slack = 1e-9 * (bounds.max[axis] - bounds.min[axis]);
      if (centre[axis] < bounds.min[axis] + slack) low[k] = bounds.min[axis] + thickness;
      if (centre[axis] > bounds.max[axis] - slack) high[k] = bounds.max[axis] - thickness;
    });
  }
  if (![...low, ...high].some(Number.isFinite)) {
    throw new InputError(
      'coefficients.pml: a layer lines the absorbing sides of the bounding box, and this scene has none.',
    );
  }
  axes.forEach((axis, k) => {
    if (Math.max(low[k], bounds.min[axis]) < Math.min(high[k], bounds.max[axis])) return;
    throw new InputError(
      `coefficients.pml: layers ${formatNumber(thickness)} thick fill the whole domain along ${'xyz'[axis]}.`,
    );
  });
  const strength = (-1.5 * Math.log(ECHO)) / (wavenumber * thickness);
  return { axes, low, high, thickness, strength };
}

export function inLayer({ axes, low, high }: Layers, position: ArrayLike<number>): boolean {
  return axes.some((axis, k) => position[axis] < low[k] || position[axis] > high[k]);
}

/** Writes d, the product of the stretches, and then d / s² for each axis: two numbers each. */
export function stretch(layers: Layers, position: Float64Array, out: Float64Array): void {
  const { axes, low, high, thickness, strength } = layers;
  let [real, imaginary] = [1, 0];
  for (let k = 0; k < axes.length; k++) {
    const depth = Math.max(0, low[k] - position[axes[k]], position[axes[k]] - high[k]);
    const t = (out[2 * k + 2] = strength * (depth / thickness) ** 2);
    [real, imaginary] = [real - t * imaginary, imaginary + t * real];
  }
  out[0] = real;
  out[1] = imaginary;
  for (let k = 0; k < axes.length; k++) {
    const t = out[2 * k + 2];
    const size = (1 + t * t) ** 2;
    out[2 * k + 2] = (real * (1 - t * t) + 2 * t * imaginary) / size;
    out[2 * k + 3] = (imaginary * (1 - t * t) - 2 * t * real) / size;
  }
}
