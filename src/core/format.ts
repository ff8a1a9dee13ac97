/** A number for people to read: `digits` significant digits and no trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const magnitude = Math.abs(rounded);
  return magnitude >= 1e-3 && magnitude < 1e7
    ? String(rounded)
    : rounded.toExponential().replace('e+', 'e');
}

/** A whole number with thousands separators. */
export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => formatNumber(coordinate)).join(', ')})`;
}
