import { CellMap } from '../../mesh/mapping.ts';
import type { FlowFields, Interior, Problem } from '../../problem/types.ts';
import type { Nest } from './nest.ts';

/**
 * A solution on a nested mesh, as fields of the first. Its `interior` keeps all the detail.
 * `wellOf` has the first problem's link that each link is a share of.
 */
export function outerFields(
  problem: Problem,
  { mesh, parents, outerSide, locate }: Nest,
  fields: FlowFields & { readonly interior: Interior },
  wellOf: readonly number[],
): FlowFields {
  const first = problem.mesh;
  const pressure = new Float64Array(first.cellCount);
  const flux = new Float64Array(first.faceCount);
  parents.forEach((parent, cell) => {
    pressure[parent] +=
      (mesh.cellVolumes[cell] / first.cellVolumes[parent]) * fields.pressure[cell];
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const outer = outerSide(cell, side - mesh.cellStart[cell]);
      if (outer < 0 || first.faceSign[outer] < 0) continue;
      flux[first.cellFaces[outer]] += mesh.faceSign[side] * fields.flux[mesh.cellFaces[side]];
    }
  });
  const linkOutflow = new Float64Array(problem.links.length);
  wellOf.forEach((well, link) => (linkOutflow[well] += fields.linkOutflow[link]));

  const rises = fields.pressure.map((own, cell) => own - pressure[parents[cell]]);
  const map = new CellMap(mesh);
  const inner = new Float64Array(3);
  function enter(parent: number, local: ArrayLike<number>): number {
    const cell = locate(parent, local, inner);
    map.moveTo(cell);
    return cell;
  }
  const interior: Interior = {
    degree: fields.interior.degree,
    rise(_, parent, local) {
      const cell = enter(parent, local);
      return rises[cell] + fields.interior.rise(map, cell, inner);
    },
    velocity: (_, parent, local, out) =>
      fields.interior.velocity(map, enter(parent, local), inner, out),
  };
  return { pressure, flux, linkOutflow, interior };
}
