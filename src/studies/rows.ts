import { formatNumber } from '../core/format.ts';
import type { StudyRow } from './types.ts';

type Origin = Exclude<StudyRow['origin'], 'measured'>;

export function near(
  quantity: string,
  computed: number,
  expected: number,
  tolerance: number,
  origin: Origin,
): StudyRow {
  const ok = Math.abs(computed - expected) <= tolerance;
  return { quantity, expected, origin, computed, tolerance, ok };
}

/** As `near`, with the tolerance a share of the expected value. */
export function within(
  quantity: string,
  computed: number,
  expected: number,
  share: number,
  origin: Origin,
): StudyRow {
  return near(quantity, computed, expected, share * Math.abs(expected), origin);
}

export function between(
  quantity: string,
  computed: number,
  low: number,
  high: number,
  origin: Origin,
): StudyRow {
  return near(quantity, computed, (low + high) / 2, (high - low) / 2, origin);
}

export function atMost(
  quantity: string,
  computed: number,
  limit: number,
  origin: Origin,
): StudyRow {
  return {
    quantity,
    expected: limit,
    origin,
    computed,
    tolerance: 0,
    bound: 'at most',
    ok: computed <= limit,
  };
}

export function atLeast(
  quantity: string,
  computed: number,
  limit: number,
  origin: Origin,
): StudyRow {
  return { ...atMost(quantity, computed, limit, origin), bound: 'at least', ok: computed >= limit };
}

/** A figure that is not judged, beside the published one if there is any. */
export function shown(quantity: string, computed: number, published?: number): StudyRow {
  const origin = published === undefined ? 'measured' : 'published';
  return {
    quantity,
    expected: published ?? null,
    origin,
    computed,
    tolerance: null,
    ok: Number.isFinite(computed),
  };
}

/** The row, as the point at `x` of a series in the study's plot with that id. */
export function plotted(row: StudyRow, plot: string, series: string, x: number): StudyRow {
  return { ...row, point: { plot, series, x } };
}

/** What a row expects, for people to read. */
export function describeExpectation({ expected, tolerance, bound }: StudyRow): string {
  if (expected === null) return '';
  const value = formatFigure(expected);
  if (bound) return `${bound === 'at most' ? '≤' : '≥'} ${value}`;
  return tolerance ? `${value} ± ${formatFigure(tolerance)}` : value;
}

/** Counts in full, and other figures to four digits. */
export function formatFigure(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : formatNumber(value);
}
