const EULER_GAMMA = 0.5772156649015329;
/** Here the series and the asymptotic expansion are both good to about 10⁻¹¹. */
const ASYMPTOTIC_FROM = 12;

/** Writes J₀, Y₀, J₁ and Y₁ at x > 0: the real and imaginary parts of the Hankel functions. */
export function hankel(x: number, out: Float64Array): void {
  if (x < ASYMPTOTIC_FROM) return series(x, out);
  for (const order of [0, 1]) {
    // Hankel's expansion: the sum of iᵏ aₖ / xᵏ, cut off at its smallest term.
    let [real, imaginary, term] = [1, 0, 1];
    for (let k = 1; k < 2 * x && Math.abs(term) > 1e-16; k++) {
      term *= (4 * order - (2 * k - 1) ** 2) / (8 * k * x);
      if (k % 2) imaginary += k % 4 === 1 ? term : -term;
      else real += k % 4 === 0 ? term : -term;
    }
    const phase = x - ((2 * order + 1) * Math.PI) / 4;
    const size = Math.sqrt(2 / (Math.PI * x));
    out[2 * order] = size * (real * Math.cos(phase) - imaginary * Math.sin(phase));
    out[2 * order + 1] = size * (real * Math.sin(phase) + imaginary * Math.cos(phase));
  }
}

/** The power series of order 0, and its derivative. */
function series(x: number, out: Float64Array): void {
  const logarithm = Math.log(x / 2) + EULER_GAMMA;
  out.fill(0, 0, 4);
  for (let k = 0, term = 1, harmonic = 0; k < 40; k++) {
    out[0] += term;
    out[1] += (2 / Math.PI) * term * (logarithm - harmonic);
    out[2] -= (2 * k * term) / x;
    out[3] -= ((2 / Math.PI) * term * (2 * k * (logarithm - harmonic) + 1)) / x;
    term *= -((x / (2 * k + 2)) ** 2);
    harmonic += 1 / (k + 1);
  }
}
