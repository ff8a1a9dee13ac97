import { FieldStatistics } from './statistics.ts';

export interface SampleSummary {
  readonly count: number;
  readonly mean: number;
  /** Over count - 1; NaN for a single value. */
  readonly deviation: number;
  /** The value below which a share of the sample lies, linear between its values. */
  quantile(share: number): number;
}

export interface Histogram {
  readonly centres: number[];
  readonly counts: number[];
}

const MOST_BINS = 40;

/** Of at least one value. */
export function summariseSample(values: readonly number[]): SampleSummary {
  const sorted = Float64Array.from(values).sort();
  const moments = new FieldStatistics(1);
  for (const value of sorted) moments.add([value]);
  const count = sorted.length;
  return {
    count,
    mean: moments.mean[0],
    deviation: count > 1 ? Math.sqrt(moments.variance()[0]) : NaN,
    quantile(share) {
      const rank = share * (count - 1);
      const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
      return below + (rank % 1) * (above - below);
    },
  };
}

/** Equal bins from the least value to the greatest, as many as Rice's rule gives. */
export function histogram(values: readonly number[]): Histogram {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  // Round-off is no spread.
  if (high - low <= 1e-9 * Math.abs(high)) return { centres: [high], counts: [values.length] };
  const length = Math.min(MOST_BINS, Math.ceil(2 * Math.cbrt(values.length)));
  const width = (high - low) / length;
  const counts = new Array<number>(length).fill(0);
  for (const value of values) counts[Math.min(length - 1, Math.floor((value - low) / width))]++;
  return { centres: counts.map((_, bin) => low + (bin + 0.5) * width), counts };
}
