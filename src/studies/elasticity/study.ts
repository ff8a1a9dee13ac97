import { atMost } from '../rows.ts';
import type { Study } from '../types.ts';
import { layeredGround } from './ground.ts';
import { cellShapes, faceRefinement, otherSpaces } from './plane.ts';
import { SineRuns } from './sine.ts';
import { solidCosts, solidRefinement } from './solid.ts';

const AGAINST_UNKNOWNS = { xLabel: 'Global unknowns', yLabel: 'H1 error', logX: true, logY: true };
const SINES = 'sin(2*pi*x) * sin(2*pi*y)';
const COSINES = 'cos(2*pi*x) * cos(2*pi*y)';

export const gomesElasticity: Study = {
  id: 'gomes-elasticity',
  title: 'Multiscale elasticity on polytopes',
  citation:
    'A. T. A. Gomes, W. S. Pereira and F. Valentin, The MHM method for elasticity on polytopal meshes, preprint hal-02931170 (2020).',
  plots: [
    { id: 'plane', title: 'The unit square', ...AGAINST_UNKNOWNS },
    { id: 'solid', title: 'The unit cube', ...AGAINST_UNKNOWNS },
  ],
  scene: {
    version: 1,
    physics: 'elasticity',
    title: 'A smooth displacement on L-shapes',
    mesh: { grid: [24, 24], size: [1, 1], cell: 'triangle' },
    coefficients: {
      young: 2.5,
      force: [`16*pi^2 * (${SINES} - ${COSINES})`, `8*pi^2 * (4 * ${SINES} - ${COSINES})`],
    },
    conditions: { all: { displacement: [0, 0] } },
    solver: { method: 'mhm', options: { macroCells: 'ells', boxes: 4, localDegree: 3 } },
  },
  async *run(context) {
    const runs = new SineRuns(context);
    yield* cellShapes(runs);
    yield* otherSpaces(runs);
    yield* faceRefinement(runs);
    yield* solidRefinement(runs);
    yield* solidCosts(runs);
    yield atMost('Worst net force or moment in these runs', runs.imbalance, 1e-10, 'exact');
    yield* layeredGround(context);
  },
};
