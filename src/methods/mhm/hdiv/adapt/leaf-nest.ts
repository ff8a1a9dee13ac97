import { FACE_CENTRES } from '../../../../elements/face-rule.ts';
import { depthInside, faceGap } from '../../../../mesh/reference-cell.ts';
import type { Mesh } from '../../../../mesh/types.ts';
import type { Nest } from '../../../nested/nest.ts';
import type { Branch, Foliage } from './cell-tree.ts';

/** The leaves within the first mesh. The tree knows where each lies, at any depth, exactly. */
export function leafNest(first: Mesh, roots: readonly Branch[], { mesh, leaves }: Foliage): Nest {
  const numbers = new Map(leaves.map((leaf, cell) => [leaf, cell]));
  function depthIn(
    { root, origin, scale }: Branch,
    local: ArrayLike<number>,
    inner: Float64Array,
  ): number {
    for (let i = 0; i < 2; i++) inner[i] = (local[i] - origin[i]) / scale;
    return depthInside(first.cells.shapes[root], inner);
  }
  return {
    mesh,
    parents: Int32Array.from(leaves, ({ root }) => root),
    outerSide(cell, face) {
      const { root, origin, scale } = leaves[cell];
      const shape = first.cells.shapes[root];
      const centre = FACE_CENTRES[shape][face].map((x, i) => origin[i] + scale * x);
      return scale > 0 && faceGap(shape, face, centre) === 0 ? first.cellStart[root] + face : -1;
    },
    locate(root, local, inner) {
      let branch = roots[root];
      while (!numbers.has(branch)) {
        let deepest = -Infinity;
        for (const child of branch.children ?? []) {
          const depth = depthIn(child, local, inner);
          if (depth < deepest) continue;
          deepest = depth;
          branch = child;
        }
      }
      depthIn(branch, local, inner);
      return numbers.get(branch) ?? -1;
    },
  };
}
