/** Of the fracture, with K = 1 in the rock. */
export const CONDUCTIVITY = 5;
const TERMS = 4000;
/** Terms that have decayed by this many powers of e are left out. */
const DECAY = 25;

/**
 * The Fourier solution of the paper's test: a head of 10 on y = ±1, and a fracture along y = 0
 * whose tips at x = ±1 are held at 5.
 */
export class FractureSeries {
  /** Half of the total exchange. */
  readonly halfFlow: number;
  private readonly sigma: number;
  /** a_n, from n = 1. */
  private readonly weights: Float64Array;

  constructor(sigma: number) {
    this.sigma = sigma;
    let atTip = 0;
    this.weights = new Float64Array(TERMS).map((_, k) => {
      const [w, sign] = [(k + 1) * Math.PI, k % 2 ? 1 : -1];
      const weight = (2 * sign) / (1 + CONDUCTIVITY * w * w * (1 / sigma + Math.tanh(w) / (2 * w)));
      atTip += (sign * weight) / (CONDUCTIVITY * w * w);
      return weight;
    });
    this.halfFlow = 5 / (1 / sigma + 1 / 2 + 1 / 15 - atTip);
  }

  /** The head, and the flow along x and y. */
  inFracture(x: number): number[] {
    let [drop, slope] = [1 / this.sigma + 1 / 2 - 1 / 30 + (x * x) / 10, x / 5];
    this.weights.forEach((weight, k) => {
      const w = (k + 1) * Math.PI;
      drop -= (weight * Math.cos(w * x)) / (CONDUCTIVITY * w * w);
      slope += (weight * Math.sin(w * x)) / (CONDUCTIVITY * w);
    });
    return [10 - this.halfFlow * drop, CONDUCTIVITY * this.halfFlow * slope, 0];
  }

  inRock(x: number, y: number): number[] {
    const depth = Math.abs(y);
    let [drop, alongX, away] = [(1 - depth) / 2, 0, -1 / 2];
    for (let k = 0, w = Math.PI; k < TERMS && w * depth < DECAY; k++, w += Math.PI) {
      // sinh and cosh of w (1 - |y|) over cosh w, by exponentials that decay.
      const [near, far] = [Math.exp(-w * depth), Math.exp(-w * (2 - depth))];
      const half = this.weights[k] / (2 * (1 + Math.exp(-2 * w)));
      drop += (half * Math.cos(w * x) * (near - far)) / w;
      alongX -= half * Math.sin(w * x) * (near - far);
      away -= half * Math.cos(w * x) * (near + far);
    }
    const { halfFlow } = this;
    return [10 - halfFlow * drop, halfFlow * alongX, halfFlow * away * Math.sign(y)];
  }
}
