/** Below this the series is used, and above it the continued fraction. */
const SERIES_LIMIT = 2;
const TERMS = 60;

/** The complementary error function, to 13 digits (Abramowitz and Stegun, 7.1.6 and 7.1.14). */
export function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x);
  const weight = Math.exp(-x * x) / Math.sqrt(Math.PI);
  let tail = x;
  if (x < SERIES_LIMIT) {
    for (let k = TERMS; k > 0; k--) tail = x + (tail * 2 * x * x) / (2 * k + 1);
    return 1 - 2 * weight * tail;
  }
  for (let k = TERMS; k > 0; k--) tail = x + k / 2 / tail;
  return weight / tail;
}
