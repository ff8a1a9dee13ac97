import type { Mesh } from './types.ts';

/**
 * Calls `visit` for each two edges that face each other, on a seam with `count` edges on one side and
 * `others` on the other. Staircases do not coincide in space, so each edge stands for an equal part
 * of the true segment. `share` is the overlap over the part of the first.
 */
export function forOverlaps(
  count: number,
  others: number,
  visit: (edge: number, other: number, share: number) => void,
): void {
  // In units of the segment over count × others, every end is a whole number.
  for (let edge = 0, other = 0, at = 0; edge < count;) {
    const end = Math.min((edge + 1) * others, (other + 1) * count);
    visit(edge, other, (end - at) / others);
    at = end;
    if (at === (edge + 1) * others) edge++;
    if (at === (other + 1) * count) other++;
  }
}

/** How many seams each of their faces lies on. */
export function seamCounts({ seams = [] }: Pick<Mesh, 'seams'>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { faces } of seams) {
    for (const chain of faces)
      for (const face of chain) counts.set(face, (counts.get(face) ?? 0) + 1);
  }
  return counts;
}

/** The sheet of each cell of a mesh that has sheets. */
export function sheetOfCells({ regions, cellCount }: Mesh): Int32Array {
  const owners = new Int32Array(cellCount);
  regions.forEach(({ members }, sheet) => members.forEach((cell) => (owners[cell] = sheet)));
  return owners;
}
