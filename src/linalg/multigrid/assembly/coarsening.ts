import { Floats, Ints } from './arrays';
import { CountQueue } from './count-queue';
import { FINE, Level } from './level';

/**
 * An unknown depends strongly on couplings at least this share of its strongest. The usual 1/4 is
 * a ratio that regular meshes hit exactly, which would leave the decision to rounding.
 */
const STRENGTH = 0.249;
const NO_STRONG_COUPLING = -Infinity;

const UNDECIDED = 0;
const COARSE = 1;

export function splitUnknowns(level: Level): void {
  measureRows(level);
  const state = rugeStueben(level);
  let coarseCount = 0;
  for (let i = 0; i < level.size; i++) {
    const isCoarse = state[i] === COARSE;
    state[i] = select(coarseCount, FINE, isCoarse);
    coarseCount += i32(isCoarse);
  }
  level.coarseIndex = state;
  level.coarseCount = coarseCount;
}

/**
 * The first pass of Ruge and Stüben's coarsening: the unknown on which most others depend becomes
 * coarse, and they become fine. Positive couplings never count as strong. The matrix is symmetric,
 * so row i tells both what i depends on and what depends on i.
 */
function rugeStueben(level: Level): Ints {
  const size = level.size;
  const rowStart = level.couplings.rowStart;
  const columns = level.couplings.columns;
  const values = level.couplings.values;
  const cutoff = level.cutoff;
  const queue = dependantQueue(level);
  const state = Ints.filled(size, UNDECIDED);

  for (let i = queue.takeLargest(); i >= 0; i = queue.takeLargest()) {
    // With no negative coupling to anything, an unknown is left to the smoother.
    state[i] = cutoff[i] === NO_STRONG_COUPLING ? FINE : COARSE;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (state[j] !== UNDECIDED) continue;
      const strong = cutoff[j];
      if (values[k] > strong) {
        if (values[k] <= cutoff[i]) queue.adjust(j, -1);
        continue;
      }
      state[j] = FINE;
      queue.remove(j);
      // What a fine unknown depends on is worth more as a coarse one.
      for (let m = rowStart[j], last = rowStart[j + 1]; m < last; m++) {
        if (i32(values[m] <= strong) & i32(state[columns[m]] === UNDECIDED))
          queue.adjust(columns[m], 1);
      }
    }
  }
  queue.free();
  return state;
}

/** Sets the cutoffs and the inverse diagonal. */
function measureRows(level: Level): void {
  const rowStart = level.couplings.rowStart;
  const values = level.couplings.values;
  level.cutoff = Floats.allocate(level.size);
  for (let i = 0, k = 0; i < level.size; i++) {
    let least = f64x2.splat(0);
    let diagonal = level.grounding[i];
    for (const end = rowStart[i + 1]; k < end; k++) {
      // The one minimum that compiles to neither a branch nor a test for NaN.
      least = f64x2.pmin(least, f64x2.splat(values[k]));
      diagonal -= values[k];
    }
    const strongest = f64x2.extract_lane(least, 0);
    level.cutoff[i] = strongest < 0 ? STRENGTH * strongest : NO_STRONG_COUPLING;
    level.inverseDiagonal[i] = 1 / diagonal;
  }
}

function dependantQueue(level: Level): CountQueue {
  const rowStart = level.couplings.rowStart;
  const columns = level.couplings.columns;
  const values = level.couplings.values;
  const cutoff = level.cutoff;
  const dependants = Ints.allocate(level.size);
  let most = 0;
  for (let i = 0, k = 0; i < level.size; i++) {
    let count = 0;
    for (const end = rowStart[i + 1]; k < end; k++) count += i32(values[k] <= cutoff[columns[k]]);
    dependants[i] = count;
    most = max(most, count);
  }
  return new CountQueue(dependants, level.size, 2 * most);
}
