import { InputError } from '../../core/errors.ts';

/** The mean and variance of a field over runs, updated one run at a time (Welford). */
export class FieldStatistics {
  count = 0;
  readonly mean: Float64Array;
  /** Sums of squared deviations from the mean. */
  private readonly squares: Float64Array;

  constructor(size: number) {
    this.mean = new Float64Array(size);
    this.squares = new Float64Array(size);
  }

  add(values: ArrayLike<number>): void {
    const { mean, squares } = this;
    if (values.length !== mean.length) {
      throw new InputError('the mesh changes from run to run, so its fields cannot be averaged.');
    }
    const share = 1 / ++this.count;
    for (let k = 0; k < mean.length; k++) {
      const deviation = values[k] - mean[k];
      mean[k] += share * deviation;
      squares[k] += deviation * (values[k] - mean[k]);
    }
  }

  /** The sample variance, over count - 1; zero until there are two runs. */
  variance(): Float64Array {
    return this.squares.map((sum) => sum / Math.max(1, this.count - 1));
  }
}
