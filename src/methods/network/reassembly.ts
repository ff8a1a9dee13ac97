import type { NetworkSystem } from '../../linalg/network-system.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import { type CellNetwork, isNegligible, LinkList } from './assembly.ts';

type Network = Omit<NetworkSystem, 'load'>;

/**
 * `before` with the rows that the changed cells touch summed afresh. Subtracting the cells' old
 * matrices instead would leave their rounding behind. Undefined if the pattern would have to grow.
 */
export function reassembleNetwork(
  network: CellNetwork,
  before: Network,
  changedCells: readonly number[],
): Network | undefined {
  if (changedCells.length === 0) return before;
  const { size, cellStart, terminals, fixed } = network;
  const couplings = { ...before.matrix.couplings, values: before.matrix.couplings.values.slice() };
  const isStale = new Uint8Array(size);
  for (const cell of changedCells) {
    for (const row of terminals.subarray(cellStart[cell], cellStart[cell + 1])) {
      if (row < 0 || isStale[row]) continue;
      isStale[row] = 1;
      couplings.values.fill(0, couplings.rowStart[row], couplings.rowStart[row + 1]);
    }
  }
  const links = new LinkList();
  before.links.rows.forEach((row, k) => {
    if (!isStale[row]) links.add(row, before.links.conductances[k], before.links.potentials[k]);
  });

  const local = new Float64Array(MAX_CELL_FACES ** 2);
  for (const cell of cellsTouching(network, isStale)) {
    const first = cellStart[cell];
    const count = cellStart[cell + 1] - first;
    network.cellMatrix(cell, local);
    for (let a = 0; a < count; a++) {
      const row = terminals[first + a];
      if (row < 0 || !isStale[row]) continue;
      for (let b = 0; b < count; b++) {
        const column = terminals[first + b];
        const [high, low] = a > b ? [a, b] : [b, a];
        if (column === row || isNegligible(local, count, high, low)) continue;
        const value = local[high * count + low];
        if (column < 0) links.add(row, -value, fixed[~column]);
        else if (!addToEntry(couplings, row, column, value)) return undefined;
      }
    }
  }
  const ground = links.build(size);
  return { matrix: { couplings, grounding: ground.grounding }, links: ground.links };
}

function cellsTouching({ cellStart, terminals }: CellNetwork, isMarked: Uint8Array): number[] {
  const cells: number[] = [];
  for (let terminal = 0, cell = 0; terminal < terminals.length; terminal++) {
    const row = terminals[terminal];
    if (row < 0 || isMarked[row] === 0) continue;
    while (cellStart[cell + 1] <= terminal) cell++;
    cells.push(cell);
    terminal = cellStart[cell + 1] - 1;
  }
  return cells;
}

function addToEntry(matrix: SparseMatrix, row: number, column: number, value: number): boolean {
  for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
    if (matrix.columns[k] !== column) continue;
    matrix.values[k] += value;
    return true;
  }
  return false;
}
