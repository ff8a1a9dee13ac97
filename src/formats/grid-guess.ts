import { product } from './dataset.ts';

/** A grid that a bare list of values could fill. */
export interface GridGuess {
  readonly grid: number[];
  /** 3 where the list holds kx, ky and kz. */
  readonly components: 1 | 3;
  /** Whether the values themselves speak for it, and not only their number. */
  readonly evident: boolean;
}

const SAMPLES = 20_000;
const MAX_GUESSES = 6;
/** Rough fields without any structure give dips of up to this over the root of the sample size. */
const NOISE = 4;

/**
 * The likeliest grids first. In a field with any continuity, values one row apart differ less than
 * values a row and a box apart, so the variogram of the list dips at the length of a row; and in
 * the same way at the size of a layer.
 */
export function guessGrids(values: Float64Array, lineLength = 0): GridGuess[] {
  const third = values.length / 3;
  const logarithmic = !values.some((value) => value < 0);
  const at = (index: number): number =>
    logarithmic ? Math.log(values[index] || Number.MIN_VALUE ** 0.05) : values[index];
  const readings: GridGuess[][] = [];
  if (lineLength === 3) readings.push(rankGrids((k) => at(3 * k), third, 3, 0));
  else if (lineLength > 0 && third % 1 === 0 && blocksAgree(at, third)) {
    readings.push(rankGrids(at, third, 3, lineLength));
  }
  readings.push(rankGrids(at, values.length, 1, lineLength === 3 ? 0 : lineLength));
  const [likelier, other = []] = readings;
  return [...likelier.slice(0, MAX_GUESSES - 1), ...other].slice(0, MAX_GUESSES);
}

function rankGrids(
  at: (index: number) => number,
  count: number,
  components: 1 | 3,
  lineLength: number,
): GridGuess[] {
  const threshold = NOISE / Math.sqrt(Math.min(count, SAMPLES));
  const dip = (lag: number, step: number): number => {
    const [before, here, after] = [lag - step, lag, lag + step].map((own) =>
      meanDifference(at, count - lag - step, own),
    );
    // Only a true minimum counts: a variogram that merely rises has none.
    return Math.min(before, after) / (here || Number.MIN_VALUE) - 1 || 0;
  };
  const planes = divisors(count)
    .map((nx) => {
      const depth = dip(nx, 1);
      const squareness = Math.min(nx, count / nx) / Math.max(nx, count / nx);
      const isMatrix = nx === lineLength && (nx > 10 || squareness > 0.2);
      const score = depth > threshold ? 2 + depth : isMatrix ? 1.5 : squareness;
      return { grid: [nx, count / nx], score: isMatrix && depth > 0 ? score + 1 : score };
    })
    .sort((a, b) => b.score - a.score);
  if (planes.length === 0) return [{ grid: [count, 1], components, evident: false }];

  const [nx, rows] = planes[0].grid;
  const solids = divisors(rows)
    .map((ny) => ({ grid: [nx, ny, rows / ny], score: 2 + dip(nx * ny, nx) }))
    .filter(({ score }) => score > 2 + threshold && planes[0].score > 1)
    .sort((a, b) => b.score - a.score);
  const [best] = solids;
  const flatFirst = nx === lineLength && nx > 10 && !(best?.score > 2.1);
  const ranked = flatFirst
    ? [planes[0], ...solids.slice(0, 1), ...planes.slice(1)]
    : [...solids.slice(0, 1), ...planes];
  return ranked
    .filter(({ grid }) => product(grid) === count)
    .map(({ grid, score }, k) => ({ grid, components, evident: k === 0 && score > 1 }));
}

/** Over the first `span` values, or an even spread of them. */
function meanDifference(at: (index: number) => number, span: number, lag: number): number {
  const samples = Math.min(span, SAMPLES);
  let sum = 0;
  for (let k = 0; k < samples; k++) {
    // The golden ratio spreads the samples without locking on to any period of the grid.
    const index = samples === span ? k : Math.floor(((k * 0.6180339887498949) % 1) * span);
    sum += Math.abs(at(index + lag) - at(index)) || 0;
  }
  return sum / samples;
}

/** Whether the second third follows the first as closely as ky follows kx. */
function blocksAgree(at: (index: number) => number, third: number): boolean {
  const offset = (k: number): number => at(k + third) - at(k);
  return meanDifference(offset, third - 1, 1) < 0.2 * meanDifference(at, third - 1, 1);
}

/** Without 1 and the number itself. */
function divisors(count: number): number[] {
  const small: number[] = [];
  for (let k = 2; k * k <= count; k++) if (count % k === 0) small.push(k);
  return [...new Set([...small.map((k) => count / k), ...small])].sort((a, b) => b - a);
}
