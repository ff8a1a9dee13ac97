import type { OptionValues } from '../../core/options.ts';
import { type LinearResult, solveLinear } from '../../linalg/solve-linear.ts';
import { near, plotted } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { type Rhombus, rhombus, type RhombusElement, type RhombusProblem } from './rhombus.ts';
import { BREAKS, SIXTHS, TABLES } from './tables.ts';
import { solveToTrueError } from './thesis.ts';

const GOAL = 1e-8;
const ANGLES = ['π/6', 'π/3', 'π/2', '2π/3', '5π/6'];
/** The columns that run without `full`. */
const SAMPLE = /^(Dirichlet (P1.*|P2, 5π\/6|Q1, π\/2)|(Neumann|inhomogeneous) P1, 5π\/6)$/;
const PLOTTED = ['IC(1)', 'MIC(1)', 'EMF(1)', 'FEP(1)'];

export async function* preconditioningRows(context: StudyContext): AsyncGenerator<StudyRow> {
  for (const problem of Object.keys(TABLES) as RhombusProblem[]) {
    for (const element of Object.keys(TABLES[problem]) as RhombusElement[]) {
      for (const column of SIXTHS.keys()) {
        const name = `${problem} ${element}, ${ANGLES[column]}`;
        if (!context.full && !SAMPLE.test(name)) continue;
        const model = rhombus(problem, element, (SIXTHS[column] * Math.PI) / 6);
        for (const [label, entries] of Object.entries(TABLES[problem][element])) {
          const result = await solve(model, optionsOf(label), context);
          const row = judge(`${name}, ${label}`, result, entries[column], slack(problem, label));
          const drawn = problem === 'Dirichlet' && element === 'P1' && PLOTTED.includes(label);
          yield drawn ? plotted(row, 'angles', label, 30 * SIXTHS[column]) : row;
        }
      }
    }
  }
}

function optionsOf(label: string): OptionValues {
  const [name, patch = 1] = label.toLowerCase().split(/[()]/);
  return {
    preconditioner: name === 'diag' ? 'jacobi' : name,
    patch: Number(patch),
    ordering: 'natural',
  };
}

/**
 * On the true error where the solution is known. Else on the estimate, as the recurrence has it:
 * `stop` would check that on the true residual, which the thesis does not.
 */
function solve(
  { system, load, solution }: Rhombus,
  options: OptionValues,
  { pacer }: StudyContext,
): Promise<LinearResult> {
  const maxIterations = 1000;
  return solution
    ? solveToTrueError(system, load, solution, GOAL, { options, pacer, maxIterations })
    : solveLinear(system, load, {
        options,
        pacer,
        tolerance: 0,
        maxIterations,
        monitor: ({ estimate = 1 }) => estimate <= GOAL,
      });
}

function slack(problem: RhombusProblem, label: string): (published: number) => number {
  if (problem === 'Dirichlet') return () => 1;
  if (label.startsWith('EMF')) return (published) => 0.15 * published;
  return () => (label.startsWith('FEP') ? 3 : 2);
}

function judge(
  name: string,
  { status, iterations, failedPivot }: LinearResult,
  published: number | typeof BREAKS,
  tolerance: (published: number) => number,
): StudyRow {
  if (published === BREAKS) {
    return near(`${name}: breaks down`, Number(failedPivot !== undefined), 1, 0, 'published');
  }
  const row = near(`${name}: iterations`, iterations, published, tolerance(published), 'published');
  return { ...row, ok: row.ok && status === 'converged' };
}
