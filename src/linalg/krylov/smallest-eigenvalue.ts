/**
 * The smallest Ritz value of a run of conjugate gradients, from its coefficients alone: Algorithm 2
 * of Kaasschieter, "A practical termination criterion for the conjugate gradient method" (1988).
 * It falls towards the smallest eigenvalue of M⁻¹A that is present in the first residual.
 */
export class SmallestEigenvalue {
  value = Infinity;
  private readonly accuracy: number;
  private readonly alphas: number[] = [];
  /** α_j β_{j-1} / α_{j-1}. */
  private readonly couplings: number[] = [];
  private betaOverAlpha = 0;

  /** `accuracy` is the relative width at which bisection ends. */
  constructor(accuracy: number) {
    this.accuracy = accuracy;
  }

  /** Takes the step length of one more step, and the weight that turned the direction after it. */
  update(alpha: number, beta: number): void {
    this.alphas.push(alpha);
    this.couplings.push(alpha * this.betaOverAlpha);
    this.betaOverAlpha = beta / alpha;
    if (this.alphas.length === 1) {
      this.value = Math.min(this.value, 1 / alpha);
    } else if (!this.isBelow(this.value)) {
      for (let low = 0, high = this.value; high - low > this.accuracy * low && high > 1e-300;) {
        this.value = (low + high) / 2;
        if (this.isBelow(this.value)) low = this.value;
        else high = this.value;
      }
    }
  }

  /** For a new run on the same matrix, which can only lower the value. */
  restart(): void {
    this.alphas.length = this.couplings.length = this.betaOverAlpha = 0;
  }

  /**
   * Whether every residual polynomial φ_j is positive at x. The recurrence is run on
   * t = 1 - φ_{j+1}/φ_j, a sum of positive terms that neither cancels nor underflows.
   */
  private isBelow(x: number): boolean {
    const { alphas, couplings } = this;
    for (let j = 0, t = 0; j < alphas.length; j++) {
      t = alphas[j] * x + (couplings[j] * t) / (1 - t);
      if (!(t < 1)) return false;
    }
    return true;
  }
}
