/** One solver on the stand-in for Arioli and Manzini's mesh: BOXES MEDIUM SOLVER. */
import { assembleMixed } from '../../src/methods/dual-graph/mixed-system.ts';
import { solveProblem, type SolveSettings } from '../../src/methods/solve-problem.ts';
import { difference, energy, relativeDistance } from '../../src/studies/arioli/comparison.ts';
import { type Medium, standIn } from '../../src/studies/arioli/stand-in.ts';

export interface Accuracy {
  readonly seconds: number;
  readonly iterations: number;
  readonly cells: number;
  /** Relative: of the flux in energy, and of the pressure in the 2-norm. */
  readonly fluxError: number;
  readonly pressureError: number;
}

const [boxes, medium, solver] = process.argv.slice(2);
const { h, problem: problemIn } = standIn(Number(boxes));
const problem = problemIn(medium as Medium);
const SOLVERS = {
  'null-space': { method: 'null-space', options: { eta: h } },
  direct: { method: 'hybrid', options: { preconditioner: 'direct' } },
  'saddle-point': { method: 'saddle-point' },
  auto: {},
} satisfies Record<string, SolveSettings>;
export type SolverName = keyof typeof SOLVERS;

const settings = SOLVERS[solver as SolverName];
const { report, flux, pressure } = await solveProblem(problem, { ...settings, backend: 'cpu' });
if (report.status !== 'converged') throw new Error(report.notices.join('\n'));

const other = SOLVERS[solver === 'direct' ? 'saddle-point' : 'direct'];
const reference = await solveProblem(problem, { ...other, tolerance: 1e-13 });
const system = assembleMixed(problem);
const accuracy: Accuracy = {
  seconds: report.seconds,
  iterations: report.iterations,
  cells: problem.mesh.cellCount,
  fluxError: Math.sqrt(
    energy(system, difference(flux, reference.flux)) / energy(system, reference.flux),
  ),
  pressureError: relativeDistance(pressure, reference.pressure),
};
console.log(JSON.stringify(accuracy));
