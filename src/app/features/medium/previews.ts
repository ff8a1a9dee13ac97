import { channels, checkerboard, layers, lenses } from '../../../media/facies.ts';
import type { Samples } from '../../../media/frame.ts';
import { gaussianField } from '../../../media/random-field.ts';
import { RAMP_SIZE, rampTexels } from '../../../view/colour-maps.ts';
import type { Kind } from './kinds.ts';

/** In pixels. */
export const PREVIEW = { width: 78, height: 54 };

function latticeSamples(): Samples {
  const { width, height } = PREVIEW;
  const points = new Float64Array(3 * width * height);
  for (let k = 0; k < width * height; k++) {
    points[3 * k] = ((k % width) + 0.5) / height;
    points[3 * k + 1] = 1 - (Math.floor(k / width) + 0.5) / height;
  }
  return { points, min: [0, 0], size: [width / height, 1] };
}

/** A place on the colour map for each pixel, from the generators that make the real media. */
function shades(kind: Kind, samples: Samples): Float64Array {
  const { points } = samples;
  const typed = (types: Int32Array, palette: number[]): Float64Array =>
    Float64Array.from(types, (type) => palette[type]);
  const drawn = (shade: (x: number, y: number) => number): Float64Array =>
    new Float64Array(points.length / 3).map((_, k) => shade(points[3 * k], points[3 * k + 1]));
  switch (kind) {
    case 'uniform':
      return drawn(() => 0.55);
    case 'random': {
      const field = { seed: 4, smoothness: 1.5, lengths: [0.2, 0.14], angle: 0 };
      return gaussianField(points, { ...field, covariance: 'matern' }).map((z) => 0.5 + 0.2 * z);
    }
    case 'channels': {
      const courses = { seed: 3, count: 2, width: 0.15, amplitude: 0.14, wavelength: 1, angle: 0 };
      return typed(channels(samples, courses), [0.25, 0.9]);
    }
    case 'layers':
      return typed(layers(samples, [3, 2, 3, 2], 8), [0.9, 0.2, 0.6, 0.3]);
    case 'lenses':
      return typed(
        lenses(samples, { seed: 5, count: 7, radii: [0.26, 0.07], angle: 0 }),
        [0.85, 0.2],
      );
    case 'checkerboard':
      return typed(checkerboard(samples, [4, 3]), [0.9, 0.25]);
    case 'formula':
      return drawn((x, y) => 0.55 + 0.4 * Math.sin(6.5 * x) * Math.sin(6.3 * y));
    case 'picture':
      return drawn((x, y) => {
        if (y < Math.max(0.66 - Math.abs(x - 0.5), 0.45 - Math.abs(x - 1.05))) return 0.2;
        return Math.hypot(x - 1.12, y - 0.74) < 0.13 ? 1 : 0.62;
      });
    case 'regions':
      return drawn((x, y) => {
        if (x > 0.18 && x < 0.62 && y > 0.3 && y < 0.8) return 0.2;
        return y > 0.18 && y < 0.8 - 2 * Math.abs(x - 1.02) ? 0.95 : 0.55;
      });
    case 'tensor':
      return drawn((x, y) => {
        const [u, v] = [x - 0.72, y - 0.5];
        const radius = Math.hypot((0.87 * u + 0.5 * v) / 0.56, (0.87 * v - 0.5 * u) / 0.2);
        return radius < 1 ? 0.95 : 0.35;
      });
  }
}

const previews = new Map<Kind, ImageData>();

export function previewOf(kind: Kind): ImageData {
  const known = previews.get(kind);
  if (known) return known;
  const image = new ImageData(PREVIEW.width, PREVIEW.height);
  const ramp = rampTexels('rock');
  shades(kind, latticeSamples()).forEach((shade, pixel) => {
    const texel = 4 * Math.round(Math.min(1, Math.max(0, shade)) * (RAMP_SIZE - 1));
    image.data.set(ramp.subarray(texel, texel + 4), 4 * pixel);
  });
  previews.set(kind, image);
  return image;
}
