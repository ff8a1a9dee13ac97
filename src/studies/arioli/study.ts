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
