import type { GroundLinks } from '../../linalg/network-system.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import { accumulate, mirrorLower, sumRepeats } from '../../linalg/sparse.ts';

/** A coupling this small against both its diagonal entries is a zero with rounding on it. */
export const NEGLIGIBLE = 1e-14;

/** A matrix made of cell matrices whose rows sum to zero. */
export interface CellNetwork {
  readonly size: number;
  /** Cell c has the terminals `cellStart[c]` up to `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  /** The unknown at each terminal; or ~k, which is negative, where it is held at `fixed[k]`. */
  readonly terminals: Int32Array;
  readonly fixed: Float64Array;
  /** Writes the cell's matrix, row by row. Entries above the diagonal are not read. */
  cellMatrix(cell: number, out: Float64Array): void;
}

/** Gathers links to fixed potentials, in any order. */
export class LinkList {
  private readonly rows: number[] = [];
  private readonly conductances: number[] = [];
  private readonly potentials: number[] = [];

  get length(): number {
    return this.rows.length;
  }

  add(row: number, conductance: number, potential: number): void {
    this.rows.push(row);
    this.conductances.push(conductance);
    this.potentials.push(potential);
  }

  build(size: number): { links: GroundLinks; grounding: Float64Array } {
    const grounding = new Float64Array(size);
    this.rows.forEach((row, link) => (grounding[row] += this.conductances[link]));
    const links = {
      rows: Int32Array.from(this.rows),
      conductances: Float64Array.from(this.conductances),
      potentials: Float64Array.from(this.potentials),
    };
    return { links, grounding };
  }
}

/** `links` holds any further links to fixed potentials; `cellMatrix` may add to it. */
export function assembleNetwork(
  network: CellNetwork,
  links = new LinkList(),
): { matrix: NetworkMatrix; links: GroundLinks } {
  const { size, cellStart, terminals, fixed } = network;
  const rowStart = lowerRowStarts(network);
  const rowEnd = rowStart.slice(0, size);
  const columns = new Int32Array(rowStart[size]);
  const values = new Float64Array(rowStart[size]);
  let local = new Float64Array(0);

  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const first = cellStart[cell];
    const count = cellStart[cell + 1] - first;
    if (count * count > local.length) local = new Float64Array(count * count);
    network.cellMatrix(cell, local);
    for (let a = 1; a < count; a++) {
      for (let b = 0; b < a; b++) {
        const row = Math.max(terminals[first + a], terminals[first + b]);
        const column = Math.min(terminals[first + a], terminals[first + b]);
        if (row < 0 || row === column) continue;
        if (isNegligible(local, count, a, b)) continue;
        const value = local[a * count + b];
        if (column < 0) {
          links.add(row, -value, fixed[~column]);
        } else {
          columns[rowEnd[row]] = column;
          values[rowEnd[row]++] = value;
        }
      }
    }
  }

  const lower = sumRepeats(
    { rowCount: size, columnCount: size, rowStart, columns, values },
    rowEnd,
  );
  const ground = links.build(size);
  return {
    matrix: { couplings: mirrorLower(lower), grounding: ground.grounding },
    links: ground.links,
  };
}

/** Whether entry (a, b), with a > b, of a cell matrix is left out of the pattern. */
export function isNegligible(local: Float64Array, count: number, a: number, b: number): boolean {
  const size = Math.abs(local[a * count + b]);
  return size <= NEGLIGIBLE * local[a * count + a] && size <= NEGLIGIBLE * local[b * count + b];
}

/** Room in each row for every pair of terminals that could put an entry below the diagonal. */
function lowerRowStarts({ size, cellStart, terminals }: CellNetwork): Int32Array {
  const rowStart = new Int32Array(size + 1);
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    for (let a = cellStart[cell] + 1; a < cellStart[cell + 1]; a++) {
      for (let b = cellStart[cell]; b < a; b++) {
        const row = Math.max(terminals[a], terminals[b]);
        if (row >= 0) rowStart[row + 1]++;
      }
    }
  }
  accumulate(rowStart);
  return rowStart;
}
