import { formatNumber } from '../core/format.ts';

export type Scale = 'linear' | 'log';
export type Range = readonly [number, number];

/** Numbers on a mesh. Those that are not finite, or not positive on a log scale, are left blank. */
export interface Field {
  readonly values: ArrayLike<number>;
  /** Cells by default. */
  readonly at?: 'cell' | 'node';
  readonly scale?: Scale;
  /** The range worth colouring, where that is not the range of the values. */
  readonly range?: Range;
  /** Names of the values 0, 1, 2 and so on, when they number classes rather than measure. */
  readonly categories?: readonly string[];
  /** On a plane mesh, what it is inside the cells: see `sampleTriangles`. */
  readonly detail?: Float64Array;
  /** With this, the detail is on a lattice of this order in each triangle instead. */
  readonly order?: number;
  /** Makes it the real part of a complex field. Its range must have zero in the middle. */
  readonly imaginary?: Pick<Field, 'values' | 'detail'>;
  /** What a reader must know before trusting it. The legend shows this. */
  readonly caveat?: string;
}

/** A field made ready for a GPU, whose single precision could hold neither 1e-60 nor 1e7 + 0.1. */
export interface DisplayField {
  /** 0 at `range[0]` and 1 at `range[1]`, measured on `scale`; `BLANK` where there is no value. */
  readonly positions: Float32Array;
  readonly at: 'cell' | 'node';
  /** Likewise, of the field's detail. */
  readonly detail?: Float32Array;
  readonly order?: number;
  readonly imaginary?: Pick<DisplayField, 'positions' | 'detail'>;
  readonly scale: Scale;
  /** Never empty: a constant field lies in the middle. */
  readonly range: Range;
  readonly constant: boolean;
  readonly categories?: readonly string[];
  readonly caveat?: string;
}

export const BLANK = -1e30;
/** A spread this small against the values is round-off. */
const CONSTANT_SPREAD = 1e-11;
const CONTOUR_COUNT = 20;

export function toDisplayField(field: Field): DisplayField {
  const { values, at = 'cell', scale = 'linear', order, categories, caveat } = field;
  const log = scale === 'log';
  const [min, max] = field.range ?? rangeOf(field.detail ?? values, scale);
  const constant = max - min <= CONSTANT_SPREAD * Math.abs(max);
  const range: Range = constant ? rangeAround(max, scale) : [min, max];
  const low = log ? Math.log(range[0]) : range[0];
  const width = (log ? Math.log(range[1]) : range[1]) - low;
  function place(list: ArrayLike<number>): Float32Array {
    const positions = new Float32Array(list.length);
    for (let i = 0; i < list.length; i++) {
      const position = ((log ? Math.log(list[i]) : list[i]) - low) / width;
      positions[i] = Number.isFinite(position) ? position : BLANK;
    }
    return positions;
  }
  const placed = (
    part: Pick<Field, 'values' | 'detail'>,
  ): Pick<DisplayField, 'positions' | 'detail'> => ({
    positions: place(part.values),
    detail: part.detail && place(part.detail),
  });
  const imaginary = field.imaginary && placed(field.imaginary);
  return { ...placed(field), order, imaginary, at, scale, range, constant, categories, caveat };
}

/** Re(u exp(-iωt)) of a complex field u, at ωt = `phase`. Any other field is itself. */
export function atPhase(field: DisplayField, phase: number): DisplayField {
  const { positions, detail, imaginary } = field;
  if (!imaginary || phase === 0) return field;
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  const turn = (real: Float32Array, other: Float32Array): Float32Array =>
    real.map((position, k) => 0.5 + (position - 0.5) * cos + (other[k] - 0.5) * sin);
  return {
    ...field,
    positions: turn(positions, imaginary.positions),
    detail: detail && imaginary.detail && turn(detail, imaginary.detail),
  };
}

/** Of the values that can be shown; of 1 alone when none can. */
export function rangeOf(values: ArrayLike<number>, scale: Scale = 'linear'): Range {
  const floor = scale === 'log' ? 0 : -Infinity;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value > floor && value < Infinity)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return min <= max ? [min, max] : [1, 1];
}

function rangeAround(value: number, scale: Scale): Range {
  if (scale === 'log') return [value / 10, value * 10];
  const half = Math.abs(value) || 1;
  return [value - half, value + half];
}

/** Where `value` lies in `range`: 0 at its start and 1 at its end. */
export function positionIn([low, high]: Range, scale: Scale, value: number): number {
  if (scale === 'log') return Math.log(value / low) / Math.log(high / low);
  return (value - low) / (high - low);
}

/** The inverse of `positionIn`. */
export function valueAt([low, high]: Range, scale: Scale, position: number): number {
  return scale === 'log' ? low * (high / low) ** position : low + (high - low) * position;
}

/** 1, 2 or 5 times a power of ten, near `size`. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  const leading = size / power;
  return power * (leading < 1.5 ? 1 : leading < 3.2 ? 2 : leading < 7.1 ? 5 : 10);
}

/** About `count` round values in the range. */
export function ticksIn([low, high]: Range, scale: Scale, count: number): number[] {
  const multiples = (from: number, to: number, step: number): number[] => {
    const first = Math.ceil(from / step - 1e-9);
    const length = Math.floor(to / step + 1e-9) - first + 1;
    return Array.from({ length }, (_, k) => (first + k) * step + 0);
  };
  const decades = scale === 'log' ? Math.log10(high / low) : 0;
  if (decades < 1) return multiples(low, high, roundStep((high - low) / count));
  const [from, to] = [Math.log10(low), Math.log10(high)];
  if (decades >= 2)
    return multiples(from, to, Math.ceil(decades / (count + 1))).map((e) => 10 ** e);
  return multiples(from - 1, to, 1)
    .flatMap((exponent) => [10 ** exponent, 3 * 10 ** exponent])
    .filter((tick) => tick >= low && tick <= high);
}

/** Contours lie at the multiples of this. */
export function contourStep([low, high]: Range): number {
  return roundStep((high - low) / CONTOUR_COUNT);
}

/** Short: on a logarithmic scale 1e5 rather than 100000. */
export function formatTick(value: number, scale: Scale, digits = 4): string {
  if (scale === 'linear' || digits > 4 || value < 1e4) return formatNumber(value, digits);
  return Number(value.toPrecision(digits)).toExponential().replace('+', '');
}

/** Significant digits that tell the ticks of a range apart. */
export function tickDigits([low, high]: Range): number {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return Math.min(15, 3 + Math.max(0, Math.floor(Math.log10(size / (high - low)))));
}
