import { InputError, withPlace } from '../../core/errors.ts';
import type { Pacer } from '../../core/pacer.ts';
import { channels, checkerboard, layers, lenses } from '../../media/facies.ts';
import type { Samples } from '../../media/frame.ts';
import { gaussianField } from '../../media/random-field.ts';
import type { Mesh } from '../../mesh/types.ts';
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

/** The last normal field on all of each mesh, so that a new mean or variance costs little. */
const lastFields = new WeakMap<Mesh, { key: string; normal: Float64Array }>();
/** Points of a random field between two chances to cancel. */
const SLICE = 2 ** 18;

export async function sampleRandom(
  spec: RandomField,
  samples: Samples,
  { mesh, formulas, pacer }: { mesh: Mesh; formulas: Formulas; pacer: Pacer },
  place: string,
): Promise<Float64Array> {
  const mean = formulas.positive(spec.mean ?? 1, `${place}.mean`);
  const variance = formulas.number(spec.variance ?? 1, `${place}.variance`);
  if (variance < 0) throw new InputError(`${place}.variance: cannot be negative.`);
  const options = {
    seed: spec.seed,
    covariance: spec.covariance ?? 'exponential',
    smoothness: spec.smoothness ?? 1.5,
    lengths: axisLengths(spec.length, samples, formulas, `${place}.length`),
    angle: formulas.number(spec.angle ?? 0, `${place}.angle`),
  };
  const key = JSON.stringify(options);
  const count = samples.points.length / 3;
  const last = lastFields.get(mesh);
  let normal = count === mesh.cellCount && last?.key === key ? last.normal : undefined;
  if (!normal) {
    normal = new Float64Array(count);
    for (let first = 0; first < count; first += SLICE) {
      await pacer.checkpoint();
      normal.set(
        gaussianField(samples.points.subarray(3 * first, 3 * (first + SLICE)), options),
        first,
      );
    }
    if (count === mesh.cellCount) lastFields.set(mesh, { key, normal });
  }
  const deviation = Math.sqrt(variance);
  return normal.map((value) => mean * Math.exp(deviation * value));
}

/** The picture is stretched over the first two axes, with its top row at the far end. */
export async function samplePicture(
  { file, black, white }: Picture,
  { points, min, size }: Samples,
  files: SceneFiles,
): Promise<Float64Array> {
  const { decodePng } = await import('../../media/png.ts');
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
