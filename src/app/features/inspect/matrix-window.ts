import type { MatrixWindow, SparsityPicture } from '../../../methods/inspection/sparsity.ts';

const LEAST_SPAN = 6;

/** Row and column. A fraction is a place within an entry. */
export type Spot = readonly [number, number];

export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** The window of about this span that has `spot` at the given shares of its height and width. */
export function windowAbout(
  size: number,
  spot: Spot,
  wanted: number,
  shares: Spot = [0.5, 0.5],
): MatrixWindow {
  const span = Math.min(size, Math.max(LEAST_SPAN, Math.round(wanted)));
  const [row, column] = spot.map((at, k) =>
    Math.min(size - span, Math.max(0, Math.round(at - shares[k] * span))),
  );
  return { row, column, span };
}

export function spotAt({ row, column, span }: MatrixWindow, [down, across]: Spot): Spot {
  return [row + down * span, column + across * span];
}

/** Magnified about a place, which is given as shares of the window; by one row at least. */
export function zoomed(
  size: number,
  window: MatrixWindow,
  factor: number,
  shares: Spot,
): MatrixWindow {
  const span = (factor > 1 ? Math.floor : Math.ceil)(window.span / factor);
  return windowAbout(size, spotAt(window, shares), span, shares);
}

/** The nearest entry within `reach` blocks of a spot, or else the zero there. */
export function entryAt(picture: SparsityPicture, spot: Spot, reach: number): Entry {
  const { side, stride, values, rows, columns } = picture;
  const down = Math.floor((spot[0] - picture.row) / stride);
  const across = Math.floor((spot[1] - picture.column) / stride);
  let entry = { row: Math.floor(spot[0]), column: Math.floor(spot[1]), value: 0 };
  let least = Infinity;
  for (let i = Math.max(0, down - reach); i <= Math.min(side - 1, down + reach); i++) {
    for (let j = Math.max(0, across - reach); j <= Math.min(side - 1, across + reach); j++) {
      const [block, distance] = [i * side + j, Math.hypot(i - down, j - across)];
      if (values[block] === 0 || distance >= least) continue;
      least = distance;
      entry = { row: rows[block], column: columns[block], value: values[block] };
    }
  }
  return entry;
}
