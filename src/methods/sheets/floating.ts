import { maxAbs } from '../../linalg/vector.ts';
import { firstCell } from '../../mesh/faces.ts';
import { sheetOfCells } from '../../mesh/seams.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import { addTo, type Combination, Combinations, heaviest } from './combinations.ts';
import type { Ties } from './ties.ts';

/** The unknown that stands for the largest given head. */
const GIVEN = -2;
const NEGLIGIBLE = 1e-9;

export interface Levels {
  /** The sheets whose level the ties leave open. */
  readonly adrift: readonly number[];
  /** Holding each of these at one point settles them all. */
  readonly loose: readonly number[];
  /** The head in each cell, if still water meets every condition. */
  readonly still?: Float64Array;
}

/**
 * A field of no energy is constant on each sheet, so one unknown a sheet shows what the averaging rule
 * has disconnected: the null space, and whether anything flows at all.
 */
export function sheetLevels(problem: Problem, ties: Ties): Levels {
  const { mesh, boundary, sources } = problem;
  const owners = sheetOfCells(mesh);
  const sheetOf = (face: number): number => owners[firstCell(mesh, face)];
  const levels = Combinations.identity([...new Set(owners), GIVEN]);
  let flows =
    maxAbs(sources) > 0 ||
    boundary.kinds.some((kind, k) => kind === FLUX && boundary.values[k] !== 0);
  function impose(relation: Combination): void {
    const terms = levels.expand(relation);
    const pivot = heaviest(terms, (unknown) => unknown !== GIVEN);
    if (Math.abs(terms.get(pivot) ?? 0) > NEGLIGIBLE) levels.eliminate(pivot, terms);
    else if (Math.abs(terms.get(GIVEN) ?? 0) > NEGLIGIBLE) flows = true;
  }

  const outlets = listOutlets(problem);
  const largest = maxAbs(Float64Array.from(outlets, ({ pressure }) => pressure)) || 1;
  for (const { cell, pressure } of outlets)
    impose(
      new Map([
        [owners[cell], 1],
        [GIVEN, -pressure / largest],
      ]),
    );
  for (const [face, terms] of ties) {
    const relation = new Map([[sheetOf(face), -1]]);
    for (const [master, weight] of terms) addTo(relation, weight, new Map([[sheetOf(master), 1]]));
    impose(relation);
  }

  const adrift = [...levels.rows].filter(([, terms]) => terms.size > Number(terms.has(GIVEN)));
  const headOf = (sheet: number): number => largest * (levels.rows.get(sheet)?.get(GIVEN) ?? 0);
  return {
    adrift: adrift.map(([sheet]) => sheet),
    loose: adrift.filter(([sheet, terms]) => terms.has(sheet)).map(([sheet]) => sheet),
    still: flows ? undefined : Float64Array.from(owners, headOf),
  };
}
