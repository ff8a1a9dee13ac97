import { unbalancedLoad } from '../../linalg/singular.ts';
import { atLeast, atMost, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { fivePoint, loadFor, solveToTrueError } from './thesis.ts';

const SIDE = 30;
const STEPS = 100;
const GOAL = 1e-8;
/** δ, and the step at which the error is least. The paper has only figures. */
const TURNS = [
  [1e-2, 9],
  [1e-4, 17],
  [1e-6, 28],
  [1e-8, 34],
];
/** The modified step stalls at about this share of δ. */
const STALL = 0.05;
const FACTOR = 3;

function withinFactor(name: string, value: number, expected: number): StudyRow[] {
  return [
    atLeast(`${name}, from below`, value, expected / FACTOR, 'recomputed'),
    atMost(`${name}, from above`, value, expected * FACTOR, 'recomputed'),
  ];
}

export async function* singularRows({ pacer }: StudyContext): AsyncGenerator<StudyRow> {
  const system = fivePoint(SIDE, 'Neumann');
  const { nullSpace } = system;
  if (!nullSpace) throw new Error('The Neumann matrix must be singular.');
  const x = new Float64Array(system.size).map(
    (_, k) => ((k % SIDE) + Math.floor(k / SIDE)) / (SIDE - 1) - 1,
  );
  const run = (
    delta: number,
    singular: string,
    goal: number,
  ): ReturnType<typeof solveToTrueError> =>
    solveToTrueError(system, unbalancedLoad(nullSpace, loadFor(system, x), delta), x, goal, {
      options: { preconditioner: 'ic', ordering: 'natural', singular },
      maxIterations: STEPS,
      pacer,
    });

  for (const [singular, steps, slack] of [
    ['project', 34, 2],
    ['reproject', 34, 2],
    ['pin', 43, 3],
  ] as const) {
    const { iterations, solution } = await run(1e-2, singular, GOAL);
    yield near(`${singular}: steps to an error of 1e-8`, iterations, steps, slack, 'recomputed');
    const gap = Math.max(...solution.map((value, k) => Math.abs(value - x[k])));
    yield atMost(`${singular}: distance from the solution of least norm`, gap, 1e-6, 'exact');
  }

  for (const [delta, turn] of TURNS) {
    const name = `δ = ${delta.toExponential()}`;
    const { errors } = await run(delta, 'unprojected', 0);
    const least = Math.min(...errors);
    yield near(
      `${name}, unprojected: step of least error`,
      errors.indexOf(least),
      turn,
      3,
      'recomputed',
    );
    yield* withinFactor(`${name}, unprojected: least error over δ`, least / delta, 1);
    const growth = errors[errors.length - 1] / least;
    yield atLeast(`${name}, unprojected: growth by step ${STEPS}`, growth, 10, 'recomputed');
    const stalled = (await run(delta, 'modified-step', 0)).errors;
    yield* withinFactor(
      `${name}, modified step: last error over δ`,
      stalled[stalled.length - 1] / delta,
      STALL,
    );
    for (let step = 0; step <= Math.min(60, errors.length - 1); step += 6) {
      yield plotted(
        shown(`${name}, unprojected: error at step ${step}`, errors[step]),
        'errors',
        name,
        step,
      );
    }
  }
}
