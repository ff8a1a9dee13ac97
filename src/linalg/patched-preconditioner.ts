import { factorise } from './direct/factorise.ts';
import type { NetworkMatrix } from './network.ts';
import { type LinearOperator, SparseBuilder } from './sparse.ts';

/** Rings of unchanged unknowns that the patch takes in round the changed ones. */
const HALO = 4;
/** An unknown with more neighbours stands for a whole wall. The halo does not spread through it. */
const HUB_DEGREE = 32;
/** A row counts as changed when its diagonal has moved by more than this factor. */
const CHANGE = 1.25;

/** The unknowns whose rows have changed, with their halo; undefined if there are over `limit`. */
export function findPatch(
  { couplings }: NetworkMatrix,
  oldDiagonal: Float64Array,
  newDiagonal: Float64Array,
  limit: number,
  halo = HALO,
): number[] | undefined {
  const { rowCount, rowStart, columns } = couplings;
  const patch: number[] = [];
  const inPatch = new Uint8Array(rowCount);
  for (let i = 0; i < rowCount && patch.length <= limit; i++) {
    if (newDiagonal[i] <= CHANGE * oldDiagonal[i] && oldDiagonal[i] <= CHANGE * newDiagonal[i])
      continue;
    inPatch[i] = 1;
    patch.push(i);
  }
  for (let ring = 0, next = 0; ring < halo && patch.length <= limit; ring++) {
    for (const ringEnd = patch.length; next < ringEnd; next++) {
      const i = patch[next];
      if (rowStart[i + 1] - rowStart[i] > HUB_DEGREE) continue;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (inPatch[columns[k]] === 0) patch.push(columns[k]);
        inPatch[columns[k]] = 1;
      }
    }
  }
  return patch.length <= limit ? patch : undefined;
}

/**
 * Mends a preconditioner that was built before a local edit: an exact solve on the patch, the old
 * preconditioner, and the patch again (symmetric multiplicative Schwarz). The old one then only
 * meets the edit through the halo, which hides its contrast.
 */
export function patchedPreconditioner(
  matrix: NetworkMatrix,
  patch: readonly number[],
  outdated: LinearOperator,
): LinearOperator {
  const { rowStart, columns, values } = matrix.couplings;
  const placeOf = new Int32Array(outdated.size).fill(-1);
  patch.forEach((i, place) => (placeOf[i] = place));
  const inner = new SparseBuilder(patch.length);
  const grounding = Float64Array.from(patch, (i) => matrix.grounding[i]);
  /** The entries that leave the patch. */
  const rim: { place: number; outside: number; value: number }[] = [];
  patch.forEach((i, place) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (placeOf[columns[k]] >= 0) {
        inner.add(place, placeOf[columns[k]], values[k]);
      } else {
        rim.push({ place, outside: columns[k], value: values[k] });
        grounding[place] -= values[k];
      }
    }
  });
  const factor = factorise({ couplings: inner.build(), grounding });

  const load = new Float64Array(patch.length);
  const solution = new Float64Array(patch.length);
  const rest = new Float64Array(outdated.size);
  return {
    size: outdated.size,
    apply(residual, z) {
      rest.set(residual);
      for (let place = 0; place < patch.length; place++) {
        load[place] = residual[patch[place]];
        rest[patch[place]] = 0;
      }
      factor.apply(load, solution);
      for (const { place, outside, value } of rim) rest[outside] -= value * solution[place];
      outdated.apply(rest, z);
      for (const { place, outside, value } of rim) load[place] -= value * z[outside];
      factor.apply(load, solution);
      for (let place = 0; place < patch.length; place++) z[patch[place]] = solution[place];
    },
  };
}
