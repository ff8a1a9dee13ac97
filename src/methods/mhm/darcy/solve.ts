import type { Problem } from '../../../problem/types.ts';
import { solveMultiscale } from '../engine/solve.ts';
import type {
  GlobalTerms,
  MultiscaleContext,
  MultiscaleProblem,
  MultiscaleSolution,
} from '../engine/types.ts';
import { type DarcyData, darcyData, type Recursion } from './data.ts';
import type { ElementSpec } from './element.ts';

export interface DarcySetup extends Pick<
  MultiscaleProblem,
  'skeleton' | 'keepFactors' | 'advice' | 'constraintCount'
> {
  readonly element: ElementSpec;
  readonly recursion?: Recursion;
  /** The id of another local problem with the same data, coefficients and `CellTables`. */
  readonly local?: string;
  terms?(system: GlobalTerms, data: DarcyData[]): void;
}

export interface DarcyRun {
  readonly problem: Problem;
  readonly element: ElementSpec;
  /** Of each macro cell. */
  readonly data: readonly DarcyData[];
  /** A macro cell's coefficients are its multipliers, the rates of its wells, and its constant. */
  readonly solution: MultiscaleSolution;
}

/** MHM for a problem in standard form, on a skeleton from `darcySkeleton`. */
export async function solveDarcy(
  problem: Problem,
  { element, recursion, terms, local = 'darcy', ...setup }: DarcySetup,
  context?: MultiscaleContext,
): Promise<DarcyRun> {
  const cut = darcyData(problem, element, recursion);
  const data: DarcyData[] = [];
  const solution = await solveMultiscale(
    {
      ...setup,
      local,
      data: (macro, geometry) => (data[macro] = cut(geometry)),
      terms: terms && ((system) => terms(system, data)),
    },
    context,
  );
  return { problem, element, data, solution };
}
