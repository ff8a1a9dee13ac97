import type { NetworkMatrix } from './network.ts';

/** Conductances from unknowns to fixed potentials. Summed by row, they are the matrix's grounding. */
export interface GroundLinks {
  readonly rows: Int32Array;
  readonly conductances: Float64Array;
  readonly potentials: Float64Array;
}

/** A x = b, with the part of b that comes from fixed potentials kept apart from the load. */
export interface NetworkSystem {
  readonly matrix: NetworkMatrix;
  readonly load: Float64Array;
  readonly links: GroundLinks;
  /** The residual is measured against the flow through the network, but no less than this. */
  readonly leastFlow?: number;
}

/**
 * Potentials as unevaluated sums, high + low. Across a lens 10¹² times more permeable than its
 * host they differ in the twelfth digit, and one double would leave four digits for the flow.
 */
export class SplitVector {
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(size: number) {
    this.high = new Float64Array(size);
    this.low = new Float64Array(size);
  }

  plus(correction: Float64Array): SplitVector {
    const sum = new SplitVector(correction.length);
    sum.high.set(this.high);
    sum.low.set(this.low);
    sum.add(correction);
    return sum;
  }

  /** Knuth's two-sum: what `high` cannot hold goes to `low`. */
  add(correction: Float64Array): void {
    const { high, low } = this;
    for (let i = 0; i < high.length; i++) {
      const sum = high[i] + correction[i];
      const taken = sum - high[i];
      const rest = low[i] + (high[i] - (sum - taken) + (correction[i] - taken));
      high[i] = sum + rest;
      low[i] = rest - (high[i] - sum);
    }
  }
}

/** out = b - A x, as a sum of flows that are each exact to rounding. */
export function networkResidual(system: NetworkSystem, x: SplitVector, out: Float64Array): void {
  const { rowCount, rowStart, columns, values } = system.matrix.couplings;
  const { load, links } = system;
  const { high, low } = x;
  for (let i = 0, k = 0; i < rowCount; i++) {
    const ownHigh = high[i];
    const ownLow = low[i];
    let sum = load[i];
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      sum -= values[k] * (high[j] - ownHigh + (low[j] - ownLow));
    }
    out[i] = sum;
  }
  for (let link = 0; link < links.rows.length; link++) {
    const i = links.rows[link];
    out[i] += links.conductances[link] * (links.potentials[link] - high[i] - low[i]);
  }
}

/** The sum of the sizes of the flows through the links, at x + correction. */
export function linkTraffic(links: GroundLinks, x: SplitVector, correction?: Float64Array): number {
  let traffic = 0;
  for (let link = 0; link < links.rows.length; link++) {
    const i = links.rows[link];
    const drop = links.potentials[link] - x.high[i] - x.low[i] - (correction ? correction[i] : 0);
    traffic += Math.abs(links.conductances[link] * drop);
  }
  return traffic;
}

/** b, for solvers that take a plain system. */
export function rightHandSide({ load, links }: NetworkSystem): Float64Array {
  const b = load.slice();
  links.rows.forEach((row, link) => (b[row] += links.conductances[link] * links.potentials[link]));
  return b;
}
