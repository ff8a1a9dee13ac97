import { DisjointSets } from '../core/disjoint-sets.ts';
import { InputError } from '../core/errors.ts';
import type { MeshSource, Seam } from './types.ts';

/** The face between two nodes, or -1. On a mesh of segments the two are the same. */
export type EdgeFinder = (from: number, to: number) => number;

/**
 * The new number of each face, once those in a row of the table are one. A face keeps its place in
 * the order unless it is joined to an earlier one. Edges that the mesh lacks are passed over.
 */
export function joinedNumbers(
  rows: NonNullable<MeshSource['joins']>,
  faceCount: number,
  find: EdgeFinder,
): Int32Array {
  const sets = new DisjointSets(faceCount);
  for (const row of rows) {
    for (let k = 0, last = -1; k < row.length; k += 2) {
      const face = find(row[k], row[k + 1]);
      if (face >= 0 && last >= 0) sets.join(last, face);
      if (face >= 0) last = face;
    }
  }
  const numbers = new Int32Array(faceCount);
  for (let face = 0, count = 0; face < faceCount; face++) {
    const root = sets.find(face);
    numbers[face] = root === face ? count++ : numbers[root];
  }
  return numbers;
}

/** The traces as faces. Those between sheets that were left out are gone. */
export function findSeams({ sheets }: MeshSource, find: EdgeFinder): Seam[] | undefined {
  const seams = sheets?.traces?.flatMap(({ sheets: pair, chains }) => {
    const faces = chains.map((chain) => chain.subarray(1).map((node, k) => find(chain[k], node)));
    if (faces.some((list) => list.every((face) => face < 0))) return [];
    if (faces.every((list) => !list.includes(-1))) return [{ sheets: pair, faces }];
    const [a, b] = pair.map((sheet) => sheets.list[sheet].name);
    throw new InputError(`inactive cells lie where "${a}" meets "${b}". Use "meshing": "fitted".`);
  });
  return seams?.length ? seams : undefined;
}
