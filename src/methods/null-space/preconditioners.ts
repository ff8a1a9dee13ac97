import type { Pacer } from '../../core/pacer.ts';
import { diagonalInverse } from '../../linalg/preconditioners.ts';
import { type LinearOperator, SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { type CycleBasis, CycleWalker } from './basis.ts';

/** An approximate inverse of Zᵀ M Z (Arioli and Manzini, section 6). */
export interface CyclePreconditioner {
  readonly id: string;
  readonly label: string;
  build(basis: CycleBasis, pacer: Pacer): Promise<LinearOperator>;
}

const MAX_BLOCK = 32;
/** Loops that share a tight arc are nearly parallel. This share of the diagonal keeps them apart. */
const BLOCK_SHIFT = 1e-12;

export const CYCLE_PRECONDITIONERS: readonly CyclePreconditioner[] = [
  {
    id: 'cotree-diagonal',
    label: 'Diagonal of M outside the tree',
    build: async ({ cotree, system }) =>
      diagonalInverse(Float64Array.from(cotree, (arc) => system.diagonal[arc])),
  },
  {
    id: 'jacobi',
    label: 'Jacobi: diagonal of ZᵀMZ',
    build: async (basis, pacer) => diagonalInverse((await diagonalBlocks(basis, 1, pacer)).values),
  },
  {
    id: 'block-jacobi',
    label: 'Block Jacobi of ZᵀMZ',
    async build(basis, pacer) {
      const blocks = await diagonalBlocks(basis, MAX_BLOCK, pacer);
      for (let i = 0, k = 0; i < basis.size; i++) {
        for (; k < blocks.rowStart[i + 1]; k++) {
          if (blocks.columns[k] === i) blocks.values[k] *= 1 + BLOCK_SHIFT;
        }
      }
      const { factorisePaced } = await import('../../linalg/direct/factorise.ts');
      return factorisePaced(blocks, pacer);
    },
  },
];

/** Loops walked between two chances to cancel. */
const BATCH = 512;

/** The entries of Zᵀ M Z between loops of one block: at most `limit` loops with one top node. */
export async function diagonalBlocks(
  basis: CycleBasis,
  limit: number,
  pacer: Pacer,
): Promise<SparseMatrix> {
  const walker = new CycleWalker(basis);
  const loops = basis.cotree.map((_, k) => k);
  const tops = new Int32Array(basis.size);
  if (limit > 1) {
    for (let k = 0; k < basis.size; k++) {
      walker.length = 0;
      tops[k] = walker.walk(k);
      if (k % BATCH === 0) await pacer.checkpoint();
    }
    loops.sort((a, b) => tops[a] - tops[b] || a - b);
  }

  const builder = new SparseBuilder(basis.size);
  const drops = new Float64Array(basis.system.tail.length);
  const starts = new Int32Array(limit + 1);
  for (let first = 0, blocks = 0; first < loops.length; blocks++) {
    let count = 0;
    walker.length = 0;
    const room = Math.min(limit, loops.length - first);
    for (; count < room && tops[loops[first + count]] === tops[loops[first]]; count++) {
      walker.walk(loops[first + count]);
      starts[count + 1] = walker.length;
    }
    for (let j = 0; j < count; j++) {
      spreadDrops(basis.system.resistance, walker, starts[j], starts[j + 1], drops, true);
      for (let i = 0; i <= j; i++) {
        let entry = 0;
        for (let k = starts[i]; k < starts[i + 1]; k++)
          entry += walker.signs[k] * drops[walker.arcs[k]];
        builder.add(loops[first + i], loops[first + j], entry);
        if (i < j) builder.add(loops[first + j], loops[first + i], entry);
      }
      spreadDrops(basis.system.resistance, walker, starts[j], starts[j + 1], drops, false);
    }
    first += count;
    if (blocks % BATCH === 0) await pacer.checkpoint();
  }
  return builder.build();
}

/** Adds M z to `drops` for the loop z in a stretch of the walker's list; or clears it again. */
function spreadDrops(
  { rowStart, columns, values }: SparseMatrix,
  { arcs, signs }: CycleWalker,
  from: number,
  to: number,
  drops: Float64Array,
  adding: boolean,
): void {
  for (let step = from; step < to; step++) {
    for (let k = rowStart[arcs[step]], end = rowStart[arcs[step] + 1]; k < end; k++) {
      drops[columns[k]] = adding ? drops[columns[k]] + signs[step] * values[k] : 0;
    }
  }
}
