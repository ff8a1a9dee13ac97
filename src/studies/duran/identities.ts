import { energyError } from '../../analysis/energy-error.ts';
import type { OptionValues } from '../../core/options.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { singularExponent } from '../../methods/mhm/hdiv/regularity.ts';
import type { Solution } from '../../problem/types.ts';
import { planeProblem, solveForStudy } from '../plane-problem.ts';
import { atMost, near } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { conservation } from './conservation.ts';

const ROUNDING = 1e-10;
export const NO_FLOW = { velocity: (): number[] => [] };

export async function* identities(context: StudyContext): AsyncIterable<StudyRow> {
  for (const cell of ['quadrilateral', 'triangle'] as const) {
    const mesh = buildMesh(gridSource({ cell, grid: [8, 8], size: [1, 1], jitter: 0.2 }));
    const problem = planeProblem(mesh, {
      permeability: (x, y) => Math.exp(3 * Math.sin(9 * x) * Math.cos(7 * y)),
      pressure: (x, y) => (x < 1e-9 || x > 1 - 1e-9 ? 1 - x + y * y : undefined),
    });
    const options = { macroCells: 'boxes', boxes: 2, degree: 1, interiorDegree: 2, pieces: 2 };
    const solve = (changes: OptionValues): Promise<Solution> =>
      solveForStudy(problem, { method: 'mhm-hdiv', options: { ...options, ...changes } }, context);
    const identity = (what: string, value: number): StudyRow =>
      atMost(`Distorted ${cell}s: ${what}`, value, ROUNDING, 'exact');
    const gap = (a: Solution, b: Solution): number =>
      energyError(problem, a, b) / energyError(problem, a, NO_FLOW);

    yield identity(
      'gap between the two routes',
      gap(await solve({}), await solve({ route: 'basis' })),
    );
    const { balance, jump, divergence } = await conservation(problem, options);
    yield identity('worst imbalance of a micro cell', balance);
    yield identity('worst jump of the normal flux', jump);
    yield identity('worst divergence without a source', divergence);
    const plain = await solveForStudy(problem, { method: 'rt1', tolerance: 1e-13 }, context);
    const finest = await solve({ interiorDegree: 1, pieces: 8 });
    yield identity('gap to RT1 at the finest skeleton', gap(plain, finest));
  }
  const exponent = singularExponent(Array<number>(4).fill(Math.PI / 2), [5, 1, 5, 1]);
  yield near('Regularity of a checkerboard of contrast 5', exponent, 0.535441, 1e-6, 'exact');
}
