import { CellMap } from '../../../../mesh/mapping.ts';
import { depthInside } from '../../../../mesh/reference-cell.ts';
import type { FlowFields, Interior, Problem } from '../../../../problem/types.ts';
import { mixedInterior } from '../../../higher-order/interior.ts';
import type { MixedFields } from '../types.ts';
import type { Branch, Foliage } from './cell-tree.ts';
import { rootSide } from './leaf-problem.ts';

/** A solution on the leaves, as fields of the first mesh. Its `interior` keeps all the detail. */
export function rootFields(
  problem: Problem,
  roots: readonly Branch[],
  { mesh, leaves }: Foliage,
  fields: MixedFields,
  wellOf: readonly number[],
): FlowFields {
  const first = problem.mesh;
  const pressure = new Float64Array(first.cellCount);
  const flux = new Float64Array(first.faceCount);
  leaves.forEach((leaf, cell) => {
    const share = mesh.cellVolumes[cell] / first.cellVolumes[leaf.root];
    pressure[leaf.root] += share * fields.pressure[cell];
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const outer = rootSide(first, leaf, side - mesh.cellStart[cell]);
      if (outer < 0 || first.faceSign[outer] < 0) continue;
      flux[first.cellFaces[outer]] += mesh.faceSign[side] * fields.flux[mesh.cellFaces[side]];
    }
  });
  const linkOutflow = new Float64Array(problem.links.length);
  wellOf.forEach((well, link) => (linkOutflow[well] += fields.linkOutflow[link]));

  const rises = fields.pressure.map((own, cell) => own - pressure[leaves[cell].root]);
  const numbers = new Map(leaves.map((leaf, cell) => [leaf, cell]));
  const onLeaves = mixedInterior(mesh, fields);
  const map = new CellMap(mesh);
  const inner = new Float64Array(3);
  function depthIn({ root, origin, scale }: Branch, local: ArrayLike<number>): number {
    for (let i = 0; i < 2; i++) inner[i] = (local[i] - origin[i]) / scale;
    return depthInside(first.cells.shapes[root], inner);
  }
  /** Finds the leaf that holds a point of a first cell, and sets `map` and `inner` there. */
  function locate(root: number, local: ArrayLike<number>): number {
    let branch = roots[root];
    while (!numbers.has(branch)) {
      let deepest = -Infinity;
      for (const child of branch.children ?? []) {
        const depth = depthIn(child, local);
        if (depth < deepest) continue;
        deepest = depth;
        branch = child;
      }
    }
    depthIn(branch, local);
    const cell = numbers.get(branch) ?? -1;
    map.moveTo(cell);
    return cell;
  }
  const interior: Interior = {
    degree: onLeaves.degree,
    rise(_, root, local) {
      const cell = locate(root, local);
      return rises[cell] + onLeaves.rise(map, cell, inner);
    },
    velocity: (_, root, local, out) => onLeaves.velocity(map, locate(root, local), inner, out),
  };
  return { pressure, flux, linkOutflow, interior };
}
