// Classical algebraic multigrid, in AssemblyScript. ../kernels.ts is the host's side.
import { Floats, release } from './arrays';
import { splitUnknowns } from './coarsening';
import { galerkinLevel } from './galerkin';
import { interpolate } from './interpolation';
import { Level } from './level';
import { Sparse } from './matrices';
import { packSmoother, prepareSmoother } from './smoother';

export { ascend, descend } from './cycle';

/** A level whose matrix the host will fill in. */
export function createLevel(size: i32, entryCount: i32): Level {
  return new Level(new Sparse(size, size, entryCount), Floats.allocate(size));
}

/** Makes the level ready for cycling, and returns the next. */
export function coarsen(level: Level): Level {
  splitUnknowns(level);
  interpolate(level);
  release(level.cutoff);
  prepareSmoother(level);
  release(level.coarseIndex);
  const coarser = galerkinLevel(level);
  release(level.groundWeights);
  release(level.transferRows);
  return coarser;
}

/** Frees the matrix and the prolongation, which the cycle does not read, and packs the rest. */
export function trim(level: Level): void {
  level.couplings.free();
  level.prolongation.free();
  release(level.grounding);
  packSmoother(level);
}
