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
const NOISE = 2.5;
/** A dip is an echo of one at a shorter lag that has at least this share of its depth. */
const ECHO = 0.02;
/** Lines of up to this many values are usually wrapped, and not rows. */
const WRAPPED_LINE = 10;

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
  if (lineLength === 3) {
    const sets = rankGrids((k) => at(3 * k), third, 3, 0).slice(0, MAX_GUESSES - 1);
    const matrix: GridGuess = { grid: [3, third], components: 1, evident: false };
    return sets[0].grid[1] === 1 ? [matrix, ...sets] : [...sets, matrix];
  }
  const scalars = rankGrids(at, values.length, 1, lineLength).slice(0, MAX_GUESSES);
  if (lineLength === 0 || third % 1 !== 0 || !blocksAgree(at, third)) return scalars;
  const sets = rankGrids(at, third, 3, lineLength).slice(0, MAX_GUESSES);
  // Thirds also agree in a field whose rows are all alike.
  const [nx] = sets[0].grid;
  const inBlocks = sets[0].evident && meanDifference(at, third - nx, nx) > 0;
  return inBlocks ? sets : [...scalars.slice(0, MAX_GUESSES - 1), sets[0]];
}

function rankGrids(
  at: (index: number) => number,
  count: number,
  components: 1 | 3,
  lineLength: number,
): GridGuess[] {
  /** How far the variogram at `lag` lies below its values a step either side, beyond noise. */
  const dip = (lag: number, step: number): number => {
    const span = count - lag - step;
    const [before, here, after] = [lag - step, lag, lag + step].map((own) =>
      meanDifference(at, span, own),
    );
    const depth = Math.min(before, after) / (here + 1e-9 * before) - 1;
    return depth > NOISE / Math.sqrt(Math.min(span, SAMPLES)) ? depth : 0;
  };
  const widths = divisors(count).map((nx) => ({ nx, depth: dip(nx, 1) }));
  const planes = widths
    .map(({ nx, depth }) => {
      // The variogram also dips at several rows and at a layer, but the shortest period is the row.
      const isEcho = widths.some(
        (row) => row.nx < nx && nx % row.nx === 0 && row.depth > ECHO * depth,
      );
      const squareness = Math.min(nx, count / nx) / Math.max(nx, count / nx);
      const isMatrix = nx === lineLength && (nx > WRAPPED_LINE || squareness > 0.2);
      const evidence = depth > 0 && !isEcho ? 2 + depth / (1 + depth) : 0;
      return { grid: [nx, count / nx], score: evidence + (isMatrix ? 1.5 : 0) || squareness };
    })
    .sort((a, b) => b.score - a.score);
  if (planes.length === 0) return [{ grid: [count, 1], components, evident: false }];

  const [nx, rows] = planes[0].grid;
  const [solid] = (planes[0].score > 1 ? divisors(rows) : [])
    .map((ny) => ({ grid: [nx, ny, rows / ny], score: 2 + dip(nx * ny, nx) }))
    .filter(({ score }) => score > 2)
    .sort((a, b) => b.score - a.score);
  // A matrix with a row on each line is flat, unless its layers are plain to see.
  if (solid) planes.splice(nx === lineLength && solid.score < 2.1 ? 1 : 0, 0, solid);
  return planes.map(({ grid, score }, k) => ({ grid, components, evident: k === 0 && score > 1 }));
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
