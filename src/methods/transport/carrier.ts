import { areaShares, faceRule } from '../../elements/face-rule.ts';
import { sideOutflow } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceNormal } from '../../mesh/normals.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { CellData, PhysicsProblem } from '../../problem/physics.ts';
import { cellVelocities } from '../../problem/velocity.ts';

/** The water that carries the solute. */
export interface Carrier {
  /** Out of its cell through each side. */
  readonly outflow: Float64Array;
  /** x, y, z at the centre of each cell. */
  readonly velocity: Float64Array;
  /** The most that the normal velocity on a cell's faces departs from that, as it does at a well. */
  readonly scatter: Float64Array;
  /** What a Darcy flow's wells and sources put into each cell, and what they take out. */
  readonly injected: Float64Array;
  readonly pumped: Float64Array;
}

/** The mesh as it reads a flux array with one outflow for each side, which may jump at any face. */
export function sidewise(mesh: Mesh): Mesh {
  return {
    ...mesh,
    faceSign: new Int8Array(mesh.cellFaces.length).fill(1),
    sideArcs: mesh.cellFaces.map((_, side) => side),
    fluxCount: mesh.cellFaces.length,
  };
}

/** A Darcy flow gives its own face fluxes, so that a uniform concentration stays uniform. */
export function carrierOf({ mesh, coefficients, darcy }: PhysicsProblem): Carrier {
  const injected = new Float64Array(mesh.cellCount);
  const pumped = new Float64Array(mesh.cellCount);
  const { values } = coefficients.velocity;
  if (!darcy) {
    const outflow = outflowsOf(mesh, coefficients.velocity);
    // On a surface in space, only the part along it carries anything.
    const flat = mesh.axes.length === mesh.dimension;
    const velocity = flat ? values : cellVelocities(sidewise(mesh), outflow);
    return { outflow, velocity, scatter: scatterOf(mesh, outflow, velocity), injected, pumped };
  }
  const { problem, solution } = darcy;
  const add = (cell: number, inflow: number): void => {
    (inflow > 0 ? injected : pumped)[cell] += Math.abs(inflow);
  };
  problem.sources.forEach((inflow, cell) => add(cell, inflow));
  problem.links.forEach(({ cell }, k) => add(cell, -solution.linkOutflow[k]));
  const outflow = Float64Array.from(mesh.cellFaces, (_, side) =>
    sideOutflow(mesh, solution.flux, side),
  );
  return { outflow, velocity: values, scatter: scatterOf(mesh, outflow, values), injected, pumped };
}

function outflowsOf(mesh: Mesh, velocity: CellData): Float64Array {
  const outflow = new Float64Array(mesh.cellFaces.length);
  const map = new CellMap(mesh);
  const normal = new Float64Array(3);
  const mean = new Float64Array(3);
  const points = new Float64Array(3 * 4);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellStart[cell];
    if (velocity.varies) map.moveTo(cell);
    for (let side = first; side < mesh.cellStart[cell + 1]; side++) {
      for (let i = 0; i < 3; i++) mean[i] = velocity.varies ? 0 : velocity.values[3 * cell + i];
      if (velocity.varies) {
        const rule = faceRule(map.shape, side - first, 2);
        rule.points.forEach((at, q) => map.position(at[0], at[1], at[2], points.subarray(3 * q)));
        const values = velocity.at(cell, points.subarray(0, 3 * rule.points.length));
        const shares = areaShares(map, rule);
        for (let k = 0; k < values.length; k++)
          mean[k % 3] += shares[Math.floor(k / 3)] * values[k];
      }
      const face = mesh.cellFaces[side];
      faceNormal(mesh, face, normal, cell);
      outflow[side] =
        faceArea(mesh, face) * (mean[0] * normal[0] + mean[1] * normal[1] + mean[2] * normal[2]);
    }
  }
  return outflow;
}

function scatterOf(mesh: Mesh, outflow: Float64Array, velocity: Float64Array): Float64Array {
  const normal = new Float64Array(3);
  return mesh.cellVolumes.map((_, cell) => {
    let most = 0;
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const face = mesh.cellFaces[side];
      faceNormal(mesh, face, normal, cell);
      let rest = outflow[side] / faceArea(mesh, face);
      for (let i = 0; i < 3; i++) rest -= normal[i] * velocity[3 * cell + i];
      most = Math.max(most, Math.abs(rest));
    }
    return most;
  });
}
