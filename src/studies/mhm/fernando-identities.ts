import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { l2Errors } from '../../analysis/errors.ts';
import { forEachEntry } from '../../linalg/sparse-algebra.ts';
import { relativeGap } from '../../linalg/vector.ts';
import { jumpForm } from '../../methods/mhm/darcy/petrov-galerkin.ts';
import { darcySetup } from '../../methods/mhm/darcy/setup.ts';
import { solveDarcy } from '../../methods/mhm/darcy/solve.ts';
import { globalSystemOf } from '../../methods/mhm/engine/solve.ts';
import type { GlobalTerms } from '../../methods/mhm/engine/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atLeast, atMost, near } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { ellMesh } from './fernando-smooth.ts';
import { diagnostic, SINES, solveBy, triangles } from './problems.ts';

/** The α at which the matrix first turns singular, by degree, for n = 2, 4 and 8; and its rounding. */
const BREAKDOWNS = [
  { alphas: [7.2, 6.4, 5.4], rounding: 0.1 },
  { alphas: [16, 12, 11], rounding: 1 },
];

export async function* identityRows(context: StudyContext): AsyncIterable<StudyRow> {
  const mesh = ellMesh(3);
  const ells = { macroCells: 'ells', boxes: 3, degree: 0 };
  const problem = planeProblem(mesh, {
    permeability: (x, y) => 1 + 3 * x * y,
    source: (x, y) => 20 * Math.sin(5 * x + y),
    pressure: () => 0,
  });
  const plain = await solveBy(problem, 'mhm', ells, context);
  const unweighted = await solveBy(problem, 'pgmhm', { ...ells, alpha: 0 }, context);
  yield atMost(
    'α = 0 against MHM',
    relativeGap(unweighted.pressure, plain.pressure),
    1e-10,
    'exact',
  );

  const weighted = await solveBy(problem, 'pgmhm', { ...ells, alpha: 1 }, context);
  yield atMost(
    'mass defect of the enriched flux',
    diagnostic(weighted, 'macroImbalance'),
    1e-10,
    'exact',
  );
  yield atLeast(
    'mass defect of the multiplier alone',
    diagnostic(weighted, 'multiplierImbalance'),
    1e-6,
    'published',
  );

  /** The mean pressure of one macro cell, for a unit source spread over another. */
  const response = async (from: number, to: number): Promise<number> => {
    const macroOf = weighted.skeleton?.outline.macroOf ?? new Int32Array(0);
    const sources = mesh.cellVolumes.map((volume, cell) => volume * Number(macroOf[cell] === from));
    const { pressure } = await solveBy(
      { ...problem, sources },
      'pgmhm',
      { ...ells, alpha: 1 },
      context,
    );
    return pressure.reduce((sum, p, cell) => sum + p * Number(macroOf[cell] === to), 0);
  };
  const ratio = (await response(2, 9)) / (await response(9, 2));
  yield near(
    'symmetry: the response of one macro cell to another, over the reverse',
    ratio,
    1,
    1e-10,
    'exact',
  );

  const linear = { pressure: (x: number, y: number) => 1 + 2 * x - y, velocity: () => [-2, 1] };
  const solution = await solveBy(
    planeProblem(mesh, linear),
    'pgmhm',
    { ...ells, pressure: 'enriched' },
    context,
  );
  const { pressure, velocity } = l2Errors(mesh, solution, linear);
  yield atMost(
    'error of a linear pressure on L-shapes',
    Math.max(pressure, velocity),
    1e-10,
    'exact',
  );

  for (const [degree, { alphas, rounding }] of BREAKDOWNS.entries()) {
    for (const [k, n] of (context.full ? [2, 4, 8] : [2, 4]).entries()) {
      const label = `ℓ = ${degree}, n = ${n}: least α with a singular matrix`;
      yield near(
        label,
        await firstSingularity(n, degree, context),
        alphas[k],
        rounding,
        'recomputed',
      );
    }
  }
}

/** The matrix is M - α J, so 1/α is the largest eigenvalue of M⁻¹ J. */
async function firstSingularity(n: number, degree: number, context: StudyContext): Promise<number> {
  const problem = SINES.on(triangles(n));
  const setup = darcySetup(
    problem,
    { kind: 'primal', degree: degree + 2 },
    { macroCells: 'cells', degree },
  );
  const { solution, data } = await solveDarcy(problem, setup, context);
  const [plain, weighted] = [0, 1].map((alpha) => {
    const terms = (system: GlobalTerms): void =>
      jumpForm(problem, setup, alpha).terms(system, [...data]);
    const { matrix } = globalSystemOf({ skeleton: setup.skeleton, terms }, solution.locals);
    const dense = Matrix.zeros(matrix.rowCount, matrix.rowCount);
    forEachEntry(matrix, (i, j, value) => dense.set(i, j, value));
    return dense;
  });
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(
    solve(plain, Matrix.sub(plain, weighted)),
  );
  return (
    1 / Math.max(...realEigenvalues.filter((_, k) => Math.abs(imaginaryEigenvalues[k]) < 1e-9))
  );
}
