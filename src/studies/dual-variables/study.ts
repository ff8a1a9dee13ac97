import type { Study } from '../types.ts';
import { agreementRows, fieldRows, growthRows, type Runs, tableRows } from './iterations.ts';
import { modelSystem } from './model.ts';
import { cycleRows, indefiniteRows, sizeRows, spectrumRows } from './structure.ts';

const BY_SIZE = { xLabel: 'Boxes a side, n', logX: true, logY: true };
/** The singular values take a direct solver, which is slow on a solid of more boxes a side. */
const LARGEST_SPECTRUM = 30;

export const arioliDualVariables: Study = {
  id: 'arioli-dual-variables',
  title: 'Null spaces of the mixed-hybrid system on prisms',
  citation:
    'M. Arioli, J. Maryška, M. Rozložník and M. Tůma, Dual variable methods for mixed-hybrid ' +
    'finite element approximation of the potential fluid flow problem in porous media',
  plots: [
    { id: 'iterations', title: 'Iterations', yLabel: 'Iterations', ...BY_SIZE },
    { id: 'storage', title: 'Storage of the basis', yLabel: 'Numbers', ...BY_SIZE },
    { id: 'singular', title: 'Least singular values', yLabel: 'σ', ...BY_SIZE },
  ],
  scene: {
    version: 1,
    title: 'A box of prisms',
    mesh: { grid: [5, 5, 5], cell: 'prism' },
    permeability: 1,
    boundary: Object.fromEntries(
      ['xmin', 'xmax', 'ymin', 'ymax'].map((side) => [side, { pressure: 'x * y + z' }]),
    ),
    solver: { method: 'dual-variable', options: { variant: 'cycles', spectra: 'on' } },
    view: { field: 'pressure' },
  },

  async *run(context) {
    const runs: Record<number, Runs> = {};
    for (const n of context.full ? [5, 10, 15, 20, 30, 40] : [5, 10, 15]) {
      const system = modelSystem(n);
      yield* sizeRows(n, system);
      if (n <= LARGEST_SPECTRUM) yield* spectrumRows(n, system, context);
      if (n === 5) yield* indefiniteRows(system, context);
      if (n <= 10) yield* cycleRows(n, system, context);
      yield* tableRows(n, system, (runs[n] = {}), context);
    }
    yield* growthRows(runs[5], runs[15]);
    yield* agreementRows(modelSystem(5), context);
    if (context.full) yield* fieldRows(context);
  },
};
