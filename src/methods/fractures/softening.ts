import { type NetworkMatrix, networkDiagonal } from '../../linalg/network.ts';
import type { Problem } from '../../problem/types.ts';
import type { Terms } from './exchanges.ts';
import { assembleFractured } from './system.ts';
import type { Unknowns } from './unknowns.ts';

/** Multigrid copes with terms up to this many times as stiff as the cells that they act on. */
const STIFF = 10;
/** One this stiff holds to a millionth of the drop across a cell. More would only add rounding. */
const RIGID = 1e6;

/**
 * A term with more than two terminals couples some of them with the wrong sign, and if it is stiff
 * it acts as a constraint. Returns the terms with none beyond rigid, and if any is stiff, the
 * matrix in which all are as soft as their cells.
 */
export function soften(
  problem: Problem,
  unknowns: Unknowns,
  terms: Terms,
): { terms: Terms; softened?: NetworkMatrix } {
  const { start, terminals, weights, conductances } = terms;
  const isPair = (e: number): boolean => start[e + 1] - start[e] === 2;
  if (conductances.every((_, e) => isPair(e))) return { terms };
  const matrixOf = (given: Terms): NetworkMatrix =>
    assembleFractured(problem, unknowns, given).matrix;
  const diagonal = networkDiagonal(matrixOf({ ...terms, conductances: conductances.map(() => 0) }));
  const limits = conductances.map((_, e) => {
    let limit = Infinity;
    for (let k = start[e]; k < start[e + 1] && !isPair(e); k++) {
      if (terminals[k] >= 0) limit = Math.min(limit, diagonal[terminals[k]] / weights[k] ** 2);
    }
    return limit;
  });
  if (conductances.every((conductance, e) => conductance <= STIFF * limits[e])) return { terms };
  const capped = (factor: number): Terms => ({
    ...terms,
    conductances: conductances.map((conductance, e) => Math.min(conductance, factor * limits[e])),
  });
  return { terms: capped(RIGID), softened: matrixOf(capped(1)) };
}
