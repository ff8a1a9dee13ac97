import { InputError, withPlace } from '../../core/errors.ts';
import { channels, checkerboard, layers, lenses } from '../../media/facies.ts';
import type { Samples } from '../../media/frame.ts';
import { decodePng } from '../../media/png.ts';
import { gaussianField } from '../../media/random-field.ts';
import type { SceneFiles } from '../imports/files.ts';
import type { Formula, Pattern, PermeabilitySpec, Picture, RandomField } from '../types.ts';
import { checkAxisCount, type Formulas } from './formulas.ts';

/** The part that each sample belongs to, and what fills each part. */
export interface Partition {
  readonly types: Int32Array;
  readonly parts: readonly { readonly spec: PermeabilitySpec; readonly place: string }[];
}

export function patternOf(
  pattern: Pattern<PermeabilitySpec>,
  samples: Samples,
  formulas: Formulas,
  root: string,
): Partition {
  const place = `${root}.${Object.keys(pattern)[0]}`;
  const listed = (values: readonly PermeabilitySpec[]): Partition['parts'] =>
    values.map((spec, k) => ({ spec, place: `${place}.values[${k}]` }));
  if ('checkerboard' in pattern) {
    const { squares, values } = pattern.checkerboard;
    const types = checkerboard(samples, squares.slice(0, samples.size.length));
    return { types, parts: listed(values) };
  }
  if ('layers' in pattern) {
    const { values, thicknesses = values.map(() => 1), angle = 0 } = pattern.layers;
    if (thicknesses.length !== values.length) {
      throw new InputError(
        `${place}: there are ${values.length} values but ${thicknesses.length} thicknesses.`,
      );
    }
    const types = layers(samples, thicknesses, formulas.number(angle, `${place}.angle`));
    return { types, parts: listed(values) };
  }

  const spec = 'lenses' in pattern ? pattern.lenses : pattern.channels;
  const parts = (['outside', 'inside'] as const).map((side) => ({
    spec: spec[side],
    place: `${place}.${side}`,
  }));
  const { seed, count } = spec;
  const angle = formulas.number(spec.angle ?? 0, `${place}.angle`);
  if ('radii' in spec) {
    const radii = axisLengths(spec.radii, samples, formulas, `${place}.radii`);
    return { types: lenses(samples, { seed, count, radii, angle }), parts };
  }
  const given = (key: 'thickness' | 'wavelength' | 'amplitude'): number | undefined => {
    const formula = spec[key];
    if (formula === undefined) return undefined;
    return formulas[key === 'amplitude' ? 'number' : 'positive'](formula, `${place}.${key}`);
  };
  const types = channels(samples, {
    seed,
    count,
    angle,
    width: formulas.positive(spec.width, `${place}.width`),
    thickness: given('thickness'),
    amplitude: given('amplitude'),
    wavelength: given('wavelength'),
  });
  return { types, parts };
}

/** One length for each axis. The last serves the axes that follow, so a plan can be extruded. */
function axisLengths(
  lengths: Formula | Formula[],
  { size }: Samples,
  formulas: Formulas,
  place: string,
): number[] {
  const list = [lengths].flat();
  if (list.length > size.length) checkAxisCount(list, size.length, place);
  return size.map((_, axis) => formulas.positive(list[Math.min(axis, list.length - 1)], place));
}

export function sampleRandom(
  spec: RandomField,
  samples: Samples,
  formulas: Formulas,
  place: string,
): Float64Array {
  const mean = formulas.positive(spec.mean ?? 1, `${place}.mean`);
  const variance = formulas.number(spec.variance ?? 1, `${place}.variance`);
  if (variance < 0) throw new InputError(`${place}.variance: cannot be negative.`);
  const values = gaussianField(samples, {
    seed: spec.seed,
    covariance: spec.covariance ?? 'exponential',
    smoothness: spec.smoothness ?? 1.5,
    lengths: axisLengths(spec.length, samples, formulas, `${place}.length`),
    angle: formulas.number(spec.angle ?? 0, `${place}.angle`),
  });
  const deviation = Math.sqrt(variance);
  for (let k = 0; k < values.length; k++) values[k] = mean * Math.exp(deviation * values[k]);
  return values;
}

/** The picture is stretched over the first two axes, with its top row at the far end. */
export async function samplePicture(
  { file, black, white }: Picture,
  { points, min, size }: Samples,
  files: SceneFiles,
): Promise<Float64Array> {
  const bytes = await files.bytes(file);
  const { width, height, brightness } = withPlace(file, () => decodePng(bytes));
  const pixel = (k: number, axis: number, count: number): number => {
    const share = axis < size.length ? (points[3 * k + axis] - min[axis]) / size[axis] : 0.5;
    return Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  };
  return new Float64Array(points.length / 3).map((_, k) => {
    const share = brightness[(height - 1 - pixel(k, 1, height)) * width + pixel(k, 0, width)];
    return black ** (1 - share) * white ** share;
  });
}
