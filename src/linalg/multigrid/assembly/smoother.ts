import { Ints, release, resize } from './arrays';
import { Factor } from './factor';
import { FINE, Level } from './level';
import { Entry } from './matrices';

/** Multiplies the sweep into the prolongation, and scales both by the diagonal. */
export function prepareTransfer(level: Level): void {
  const sweep = level.sweep.entries;
  const sweepCount = level.sweep.count;
  const inverseDiagonal = level.inverseDiagonal;
  const pStart = level.prolongation.rowStart;
  const pColumns = level.prolongation.columns;
  const pValues = level.prolongation.values;

  let capacity = 0;
  for (let k = 0; k < sweepCount; k++) {
    capacity += pStart[sweep.plus(k).column + 1] - pStart[sweep.plus(k).column];
  }
  const transfer = Entry.allocate(capacity + 1);
  const rows = Ints.filled(2 * level.size, 0);
  const slotOf = Ints.filled(level.coarseCount, -1);

  let used = 0;
  let first = 0;
  let lastRow = -1;
  for (let k = 0; k < sweepCount; k++) {
    const entry = sweep.plus(k);
    const i = entry.row;
    const j = entry.column;
    const weight = entry.value * inverseDiagonal[i];
    entry.value *= inverseDiagonal[j];
    first = select(first, used, i === lastRow);
    lastRow = i;
    for (let p = pStart[j], end = pStart[j + 1]; p < end; p++) {
      // Whether the column is new is a coin toss, so both cases take the same path.
      const column = pColumns[p];
      const isNew = slotOf[column] < first;
      const slot = select(used, slotOf[column], isNew);
      transfer.plus(used).assign(i, column, 0);
      transfer.plus(slot).value += weight * pValues[p];
      slotOf[column] = slot;
      used += i32(isNew);
    }
    rows[2 * i] = first;
    rows[2 * i + 1] = used;
  }
  release(slotOf);
  level.transfer = new Factor(resize(transfer, (used as usize) << 4), used);
  level.transferRows = rows;
}

/** Lists -L: the couplings of each unknown to those that the smoother visits before it. */
export function listSweep(level: Level): void {
  const size = level.size;
  const rowStart = level.couplings.rowStart;
  const columns = level.couplings.columns;
  const values = level.couplings.values;
  const turnOf = Ints.allocate(size);
  const order = Ints.allocate(size);
  for (let i = 0, fineTurn = level.coarseCount; i < size; i++) {
    const isFine = level.coarseIndex[i] === FINE;
    turnOf[i] = select(fineTurn, level.coarseIndex[i], isFine);
    order[turnOf[i]] = i;
    fineTurn += i32(isFine);
  }

  const sweep = Entry.allocate((level.couplings.entryCount >> 1) + 1);
  let used = 0;
  for (let turn = 0; turn < size; turn++) {
    const i = order[turn];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      sweep.plus(used).assign(i, columns[k], -values[k]);
      used += i32(turnOf[columns[k]] < turn);
    }
  }
  release(turnOf);
  release(order);
  level.sweep = new Factor(sweep, used);
}

/**
 * Rounding the entries puts noise of 1e-7 into the correction, which the stiffest rows magnify by
 * the contrast. Up to this one, that stays far below what a cycle leaves anyway.
 */
const SINGLE_PRECISION_CONTRAST = 1e8;

export function packSmoother(level: Level): void {
  let least = Infinity;
  let most = 0.0;
  for (let i = 0; i < level.size; i++) {
    const entry = level.inverseDiagonal[i];
    if (entry < least) least = entry;
    if (entry > most) most = entry;
  }
  if (most > SINGLE_PRECISION_CONTRAST * least) return;
  level.sweep.pack();
  level.transfer.pack();
}
