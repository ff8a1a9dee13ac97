import { Floats, Ints } from './arrays';
import { Factor } from './factor';
import { Sparse } from './matrices';

/** In `coarseIndex`: an unknown that the next level does not have. */
export const FINE = -1;

/**
 * One level of the hierarchy. The smoother visits the coarse unknowns first and then the fine
 * ones; in that order A = D + L + Lᵀ. The host reads the first five fields, in this order.
 */
@final
@unmanaged
export class Level {
  size: i32;
  /** The matrix in difference form: its entries off the diagonal, and its row sums. */
  couplings: Sparse;
  grounding: Floats;
  /** The load going down the cycle, and the solution coming up. */
  vector: Floats;
  prolongation: Sparse = changetype<Sparse>(0);

  inverseDiagonal: Floats;
  /** -L D⁻¹, in the smoother's order. */
  sweep: Factor = changetype<Factor>(0);
  /** -D⁻¹ L P, row after row. */
  transfer: Factor = changetype<Factor>(0);

  // Needed only while the next level is being built.
  /** Unknown i depends strongly on j when a_ij ≤ `cutoff[i]`. */
  cutoff: Floats = changetype<Floats>(0);
  /** The number of each unknown on the next level, or FINE. */
  coarseIndex: Ints = changetype<Ints>(0);
  coarseCount: i32 = 0;
  /** 1 minus each row sum of the prolongation, found without subtracting. */
  groundWeights: Floats = changetype<Floats>(0);
  /** Row i of `transfer` is its entries `transferRows[2i]` up to `transferRows[2i + 1]`. */
  transferRows: Ints = changetype<Ints>(0);

  constructor(couplings: Sparse, grounding: Floats) {
    this.size = couplings.rowCount;
    this.couplings = couplings;
    this.grounding = grounding;
    this.vector = Floats.allocate(couplings.rowCount);
    this.inverseDiagonal = Floats.allocate(couplings.rowCount);
  }
}
