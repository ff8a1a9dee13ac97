import type { NetworkSystem } from '../../linalg/network-system.ts';
import { accumulate, type SparseMatrix, sumRepeats } from '../../linalg/sparse.ts';
import type { Mesh } from '../../mesh/types.ts';
import { LinkList, NEGLIGIBLE } from '../network/assembly.ts';
import type { StreamBasis } from './basis.ts';

/**
 * What `assembleNetwork` makes of `streamNetwork` on triangles with no Robin face, in less time:
 * each coupling is an edge of the mesh, so nothing has to be searched for. `sides` holds each
 * cell's `isotropicSides`.
 */
export function assembleByEdges(
  mesh: Mesh,
  basis: StreamBasis,
  sides: Float64Array,
): Omit<NetworkSystem, 'load'> {
  const { couplings, ends } = edgeCouplings(mesh, basis.terminals, sides);
  const links = new LinkList();
  const rowStart = new Int32Array(basis.size + 1);
  for (let edge = 0; edge < couplings.length; edge++) {
    if (couplings[edge] === 0) continue;
    const from = ends[2 * edge];
    const to = ends[2 * edge + 1];
    if (from !== to && from >= 0 && to >= 0) {
      rowStart[from + 1]++;
      rowStart[to + 1]++;
      continue;
    }
    if (from !== to) links.add(Math.max(from, to), -couplings[edge], 0);
    couplings[edge] = 0;
  }
  accumulate(rowStart);
  const ground = links.build(basis.size);
  const matrix = {
    couplings: sumRepeats(fillRows(rowStart, couplings, ends)),
    grounding: ground.grounding,
  };
  return { matrix, links: ground.links };
}

/** For each edge, the sum of its cells' entries, and the terminals at its two ends. */
function edgeCouplings(
  { cellFaces, faceCount }: Mesh,
  terminals: Int32Array,
  sides: Float64Array,
): { couplings: Float64Array; ends: Int32Array } {
  const couplings = new Float64Array(faceCount);
  const ends = new Int32Array(2 * faceCount);
  for (let first = 0; first < sides.length; first += 3) {
    for (let side = first + 2, next = first; side >= first; next = side--) {
      const after = sides[next];
      const before = sides[3 * first + 3 - side - next];
      const value = 6 * (sides[side] - after - before);
      const edge = cellFaces[side];
      // The diagonal entries at the edge's ends are 12 times the sides opposite.
      const limit = 12 * NEGLIGIBLE * (after < before ? after : before);
      if (Math.abs(value) > limit) couplings[edge] += value;
      ends[2 * edge] = terminals[side];
      ends[2 * edge + 1] = terminals[next];
    }
  }
  return { couplings, ends };
}

/** Edges to one wall repeat a column. */
function fillRows(rowStart: Int32Array, couplings: Float64Array, ends: Int32Array): SparseMatrix {
  const size = rowStart.length - 1;
  const next = rowStart.slice(0, size);
  const columns = new Int32Array(rowStart[size]);
  const values = new Float64Array(rowStart[size]);
  for (let edge = 0; edge < couplings.length; edge++) {
    if (couplings[edge] === 0) continue;
    const from = ends[2 * edge];
    const to = ends[2 * edge + 1];
    columns[next[from]] = to;
    columns[next[to]] = from;
    values[next[from]++] = values[next[to]++] = couplings[edge];
  }
  return { rowCount: size, columnCount: size, rowStart, columns, values };
}
