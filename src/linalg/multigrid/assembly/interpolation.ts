import { Floats, Ints, release } from './arrays';
import { FINE, Level } from './level';
import { Sparse } from './matrices';

/** A fine unknown keeps no weight this small against its largest. */
const SMALLEST_WEIGHT = 0.101;

/** A coarse neighbour counts at this share of the strength that a fine one needs. */
const COARSE_LENIENCY = 0.3;

/** Regular meshes are full of ties. Rounding must not break them, or rescaling K would. */
const CLEARLY = 1 + 1e-9;

/**
 * Classical interpolation: a fine unknown is the conductance-weighted mean of its coarse
 * neighbours, among which each strong fine neighbour shares out its own conductance. A fine
 * neighbour with none of them to share to brings in its own strongest coarse unknown, after the
 * F-F1 rule of De Sterck, Falgout, Nolting and Yang. Weak and positive couplings are left out, so
 * no weight is negative.
 */
export function interpolate(level: Level, maxWeights: i32): void {
  const size = level.size;
  const coarseCount = level.coarseCount;
  const coarseIndex = level.coarseIndex;
  const result = new Sparse(size, coarseCount, coarseCount + maxWeights * (size - coarseCount));
  level.groundWeights = Floats.zeros(size);
  const row = new WeightRow(size, coarseCount);

  let used = 0;
  for (let i = 0; i < size; i++) {
    if (coarseIndex[i] !== FINE) {
      result.columns[used] = coarseIndex[i];
      result.values[used++] = 1;
    } else {
      gatherConductances(level, i, row);
      const total = row.total();
      const ground = level.grounding[i] > 0 ? level.grounding[i] : 0;
      level.groundWeights[i] = total > 0 ? ground / (total + ground) : 1;
      row.dropSmall(maxWeights);
      const scale = total / (total + ground) / row.total();
      for (let slot = 0; slot < row.count; slot++) {
        result.columns[used] = coarseIndex[row.unknowns[slot]];
        result.values[used++] = scale * row.sums[slot];
        row.slotOf[row.unknowns[slot]] = -1;
      }
      row.count = 0;
    }
    result.rowStart[i + 1] = used;
  }
  row.free();
  result.setCapacity(used);
  level.prolongation = result;
}

function gatherConductances(level: Level, i: i32, row: WeightRow): void {
  const rowStart = level.couplings.rowStart;
  const columns = level.couplings.columns;
  const values = level.couplings.values;
  const coarseIndex = level.coarseIndex;
  const slotOf = row.slotOf;
  const strong = level.cutoff[i];
  const fineLinks = row.fineLinks;
  let fineCount = 0;
  for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
    const isStrong = i32(values[k] <= strong);
    const isFine = i32(coarseIndex[columns[k]] === FINE);
    fineLinks[fineCount] = k;
    fineCount += isStrong & isFine;
    if (i32(values[k] <= COARSE_LENIENCY * strong) > isFine) row.add(columns[k], -values[k]);
  }

  const shared = row.sharedLinks;
  for (let link = 0; link < fineCount; link++) {
    const k = fineLinks[link];
    const j = columns[k];
    let sharedCount = 0;
    for (let m = rowStart[j], end = rowStart[j + 1]; m < end; m++) {
      shared[sharedCount] = m;
      sharedCount += i32(slotOf[columns[m]] >= 0) & i32(values[m] < 0);
    }
    let sum = 0.0;
    for (let s = 0; s < sharedCount; s++) sum += values[shared[s]];
    if (sum > level.cutoff[j]) {
      row.add(strongestCoarseNeighbour(level, j), -values[k]);
      continue;
    }
    // Unknown i is one of j's neighbours too, and its share tells i nothing.
    const scale = -values[k] / (sum + values[k]);
    for (let s = 0; s < sharedCount; s++)
      row.sums.add(slotOf[columns[shared[s]]], scale * values[shared[s]]);
  }
}

/** Every fine unknown with a strong coupling has one: that is how it became fine. */
function strongestCoarseNeighbour(level: Level, i: i32): i32 {
  const matrix = level.couplings;
  let best = -1;
  let strongest = 0.0;
  for (let k = matrix.rowStart[i], end = matrix.rowStart[i + 1]; k < end; k++) {
    const j = matrix.columns[k];
    if (i32(level.coarseIndex[j] !== FINE) & i32(matrix.values[k] < CLEARLY * strongest)) {
      best = j;
      strongest = matrix.values[k];
    }
  }
  return best;
}

/** The conductances from one fine unknown to the coarse unknowns that it will interpolate. */
@final
@unmanaged
class WeightRow {
  /** For each unknown of the level, its place in `unknowns` and `sums`, or -1. */
  slotOf: Ints;
  unknowns: Ints;
  sums: Floats;
  count: i32 = 0;
  /** Scratch lists of matrix entries. */
  fineLinks: Ints;
  sharedLinks: Ints;

  constructor(size: i32, coarseCount: i32) {
    this.slotOf = Ints.filled(size, -1);
    this.unknowns = Ints.allocate(coarseCount);
    this.sums = Floats.allocate(coarseCount);
    this.fineLinks = Ints.allocate(size);
    this.sharedLinks = Ints.allocate(size);
  }

  @inline
  add(unknown: i32, conductance: f64): void {
    const slot = this.slotOf[unknown];
    if (slot >= 0) {
      this.sums.add(slot, conductance);
      return;
    }
    this.slotOf[unknown] = this.count;
    this.unknowns[this.count] = unknown;
    this.sums[this.count++] = conductance;
  }

  @inline
  total(): f64 {
    let total = 0.0;
    for (let slot = 0; slot < this.count; slot++) total += this.sums[slot];
    return total;
  }

  dropSmall(maxWeights: i32): void {
    const sums = this.sums;
    while (this.count > 2) {
      let least = 0;
      let most = 0;
      for (let slot = 1; slot < this.count; slot++) {
        least = select(slot, least, CLEARLY * sums[slot] < sums[least]);
        most = select(slot, most, sums[slot] > sums[most]);
      }
      if (this.count <= maxWeights && !(sums[least] < SMALLEST_WEIGHT * sums[most])) return;
      this.slotOf[this.unknowns[least]] = -1;
      this.count--;
      this.unknowns[least] = this.unknowns[this.count];
      sums[least] = sums[this.count];
    }
  }

  free(): void {
    release(this.slotOf);
    release(this.unknowns);
    release(this.sums);
    release(this.fineLinks);
    release(this.sharedLinks);
    release(this);
  }
}
