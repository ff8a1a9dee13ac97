import type { ElementMatrices } from '../linear-system.ts';
import type { NetworkMatrix } from '../network.ts';

/**
 * The rank of each unknown in a reverse Cuthill-McKee order. Each connected part is searched from
 * an unknown beside a given value, if it has one. That unknown comes last, and every other has a
 * later neighbour, so no node is maximal but one in each floating part.
 */
export function reverseCuthillMcKee({ couplings, grounding }: NetworkMatrix): Int32Array {
  const { rowCount: size, rowStart, columns } = couplings;
  const byDegree = (i: number, j: number): number =>
    rowStart[i + 1] - rowStart[i] - (rowStart[j + 1] - rowStart[j]) || i - j;
  const rank = new Int32Array(size).fill(-1);
  const queue = new Int32Array(size);
  let head = 0;
  let tail = 0;

  function search(start: number): void {
    queue[tail++] = start;
    rank[start] = 0;
    for (; head < tail; head++) {
      const i = queue[head];
      rank[i] = size - 1 - head;
      const first = tail;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (rank[j] >= 0) continue;
        rank[j] = 0;
        queue[tail++] = j;
      }
      if (tail - first > 1) queue.subarray(first, tail).sort(byDegree);
    }
  }

  const unknowns = rank.map((_, i) => i);
  for (const wanted of [(i: number) => grounding[i] > 0, (i: number) => rank[i] < 0]) {
    for (const start of unknowns.filter(wanted).sort(byDegree)) if (rank[start] < 0) search(start);
  }
  return rank;
}

/**
 * The unknowns that come last in each of their elements, none of which has a given value. The
 * pivots of FEP and EMF vanish at these and nowhere else (Kaasschieter's Theorem 4.4).
 */
export function maximalNodes(
  { cellStart, terminals }: ElementMatrices,
  rank: Int32Array,
): Int32Array {
  const maximal = new Uint8Array(rank.length).fill(1);
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    let last = -1;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      last = Math.max(last, terminals[k] < 0 ? Infinity : rank[terminals[k]]);
    }
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      if (terminals[k] >= 0 && rank[terminals[k]] < last) maximal[terminals[k]] = 0;
    }
  }
  return rank.map((_, i) => i).filter((i) => maximal[i] === 1);
}
