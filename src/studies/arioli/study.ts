import type { Study } from '../types.ts';
import { agreementRows, balanceRows, factorisationRows } from './identities.ts';
import { standIn } from './stand-in.ts';
import { growthRows, tableRows } from './tables.ts';

/** Boxes a side. Each is 3.1 times the one before, and the last two match the paper's meshes. */
const [SMALL, MESH_1, MESH_2] = [28, 88, 279];

export const arioliNullSpace: Study = {
  id: 'arioli-null-space',
  title: 'The null-space algorithm on spanning trees, on stand-in meshes',
  citation:
    "M. Arioli and G. Manzini, Null space algorithm and spanning trees in solving Darcy's " +
    'equation, Rutherford Appleton Laboratory report, 2001',
  plots: ['random', 'isles'].map((id) => ({
    id,
    title: `Iterations on mesh 1, ${id}`,
    xLabel: 'Preconditioner: 1 diag(M22), 2 Jacobi, 3 block Jacobi',
    yLabel: 'Iterations',
  })),
  scene: {
    version: 1,
    title: 'Four isles',
    description:
      "The isles, on a jittered grid of the first mesh's size, by the null-space method.",
    mesh: { grid: [MESH_1, MESH_1], jitter: 0.25, seed: 1 },
    permeability:
      'abs(abs(x - 0.5) - 0.25) < 0.125 && abs(abs(y - 0.5) - 0.25) < 0.125 ? ' +
      '(x < 0.5 && y < 0.5 ? 0.5 : 1e-4) : 1',
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    solver: { method: 'null-space' },
    view: { streamlines: true, arrows: false },
  },

  async *run(context) {
    const small = standIn(SMALL);
    yield* factorisationRows(small);
    yield* balanceRows(small, context);
    yield* agreementRows(small, context);
    const first = standIn(MESH_1);
    yield* tableRows(1, first, context);
    yield* growthRows(small, first, context);
    if (!context.full) return;
    const second = standIn(MESH_2);
    yield* tableRows(2, second, context);
    yield* growthRows(first, second, context);
  },
};
