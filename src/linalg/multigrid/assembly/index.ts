// Classical algebraic multigrid, in AssemblyScript. ../kernels.ts is the host's side.
import { Floats, release } from './arrays';
import { splitUnknowns } from './coarsening';
import { addTranspose, coarseGrounding, halfProduct } from './galerkin';
import { interpolate } from './interpolation';
import { Level } from './level';
import { Sparse } from './matrices';
import { listSweep, packSmoother, prepareTransfer } from './smoother';

export { ascend, descend } from './cycle';

/** A level whose matrix the host will fill in. */
export function createLevel(size: i32, entryCount: i32): Level {
  return new Level(new Sparse(size, size, entryCount), Floats.allocate(size));
}

/** Chooses the coarse unknowns and the prolongation. The host may then copy the level out. */
export function prepare(level: Level, maxWeights: i32): void {
  splitUnknowns(level);
  interpolate(level, maxWeights);
  release(level.cutoff);
}

/** Returns the next level, and leaves of this one only what the cycle reads. */
export function coarsen(level: Level): Level {
  // Memory is never handed back, so each array is freed before the next large one is made.
  const grounding = coarseGrounding(level);
  listSweep(level);
  level.couplings.free();
  release(level.grounding);
  release(level.groundWeights);
  prepareTransfer(level);
  const half = halfProduct(level);
  release(level.transferRows);
  level.prolongation.free();
  packSmoother(level);
  release(level.coarseIndex);
  return new Level(addTranspose(half), grounding);
}
