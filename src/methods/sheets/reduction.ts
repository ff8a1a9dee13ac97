import type { NetworkSystem } from '../../linalg/network-system.ts';
import { SplitVector } from '../../linalg/network-system.ts';
import { networkDiagonal } from '../../linalg/network.ts';
import {
  mirrorLower,
  multiplyTransposed,
  SparseBuilder,
  type SparseMatrix,
} from '../../linalg/sparse.ts';
import { LinkList } from '../network/assembly.ts';
import type { FaceNumbering } from '../hybrid/system.ts';
import type { Ties } from './ties.ts';

/** P = diag(I, Z): the heads of the uncoupled fractures, from the unknowns. Each row sums to one. */
export function prolongation({ size, faceUnknowns }: FaceNumbering, ties: Ties): SparseMatrix {
  const columnOf = new Int32Array(size);
  for (const [face, terms] of ties) if (!terms.has(face)) columnOf[faceUnknowns[face]] = -1;
  let count = 0;
  for (let row = 0; row < size; row++) if (columnOf[row] === 0) columnOf[row] = count++;
  const builder = new SparseBuilder(size, count);
  columnOf.forEach((column, row) => column >= 0 && builder.add(row, column, 1));
  for (const [face, terms] of ties) {
    if (terms.has(face)) continue;
    for (const [master, weight] of terms)
      builder.add(faceUnknowns[face], columnOf[faceUnknowns[master]], weight);
  }
  return builder.build();
}

/** PᵀS₀P and its load. Constants stay constants, so it is a network again. */
export function reduceNetwork(system: NetworkSystem, p: SparseMatrix): NetworkSystem {
  const { rowStart, columns, values, columnCount: size } = p;
  const { couplings } = system.matrix;
  const diagonal = networkDiagonal(system.matrix);
  const lower = new SparseBuilder(size);
  function spread(i: number, j: number, entry: number): void {
    for (let a = rowStart[i]; a < rowStart[i + 1]; a++) {
      for (let b = rowStart[j]; b < rowStart[j + 1]; b++) {
        if (columns[a] > columns[b])
          lower.add(columns[a], columns[b], values[a] * entry * values[b]);
      }
    }
  }
  for (let i = 0, k = 0; i < p.rowCount; i++) {
    spread(i, i, diagonal[i]);
    for (; k < couplings.rowStart[i + 1]; k++) spread(i, couplings.columns[k], couplings.values[k]);
  }

  const links = new LinkList();
  const { rows, conductances, potentials } = system.links;
  rows.forEach((row, link) => {
    for (let a = rowStart[row]; a < rowStart[row + 1]; a++) {
      links.add(columns[a], values[a] * conductances[link], potentials[link]);
    }
  });
  const load = new Float64Array(size);
  multiplyTransposed(p, system.load, load);
  const ground = links.build(size);
  return {
    matrix: { couplings: mirrorLower(lower.build()), grounding: ground.grounding },
    links: ground.links,
    load,
  };
}

/** P x, summed as differences so that a tiny drop keeps its digits. */
export function prolong(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  { high, low }: SplitVector,
): SplitVector {
  const heads = new SplitVector(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const base = (heads.high[row] = high[columns[rowStart[row]]]);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      heads.low[row] += values[k] * (high[columns[k]] - base + low[columns[k]]);
    }
  }
  return heads;
}
