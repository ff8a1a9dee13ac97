import type { SplitVector } from '../../linalg/network-system.ts';
import { faceOutflow, sideOf } from '../../mesh/faces.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';
import { arcCount, imposeFluxes } from '../dual-graph/arcs.ts';
import { CondensedCell, linksByCell, seriesConductance } from './condensation.ts';
import type { FaceNumbering } from './system.ts';

/**
 * Pressure and flux from the face pressures λ, cell by cell. The two cells of a face disagree
 * about its flux by the residual; their values are averaged, with more trust in the tighter cell.
 */
export function recoverFields(
  problem: Problem,
  { faceUnknowns }: FaceNumbering,
  lambda: SplitVector,
): { pressure: Float64Array; arcFlux: Float64Array; stored?: Float64Array } {
  const { mesh, boundary, sources, step } = problem;
  const pressure = new Float64Array(mesh.cellCount);
  const arcFlux = new Float64Array(arcCount(problem));
  const stiffnesses = new Float64Array(mesh.fluxCount);
  const condensed = new CondensedCell(problem);
  const { matrix, shares } = condensed;
  const linkOf = linksByCell(problem);
  /** Each linked cell's pressure, less that of its merged link. */
  const leaks = new Float64Array(step || problem.links.length > 0 ? mesh.cellCount : 0);
  const high = new Float64Array(MAX_CELL_FACES);
  const low = new Float64Array(MAX_CELL_FACES);

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellStart[cell];
    const count = condensed.compute(cell);
    /** wᵀλ/s, less the high part of λ on the first face. */
    let meanRise = 0;
    for (let i = 0; i < count; i++) {
      const unknown = faceUnknowns[mesh.cellFaces[first + i]];
      high[i] = unknown >= 0 ? lambda.high[unknown] : boundary.values[~unknown];
      low[i] = unknown >= 0 ? lambda.low[unknown] : 0;
      meanRise += shares[i] * (high[i] - high[0] + low[i]);
    }

    let supply = sources[cell];
    const link = linkOf(cell);
    if (link) {
      const excess = high[0] - link.pressure + meanRise + supply / condensed.conductance;
      const leak = seriesConductance(link, condensed) * excess;
      leaks[cell] = leak / link.conductance;
      supply -= leak;
    }
    pressure[cell] = high[0] + (meanRise + supply / condensed.conductance);

    for (let i = 0; i < count; i++) {
      let outflow = shares[i] * supply;
      for (let j = 0; j < count; j++) {
        outflow -= matrix[i * count + j] * (high[j] - high[i] + (low[j] - low[i]));
      }
      const arc = mesh.sideArcs[first + i];
      const sign = mesh.faceSign[first + i];
      const stiffness = matrix[i * count + i];
      if (sign > 0 || arc >= mesh.faceCount) {
        arcFlux[arc] = sign * outflow;
        stiffnesses[arc] = stiffness;
      } else {
        const other = stiffnesses[arc];
        arcFlux[arc] = (stiffness * arcFlux[arc] - other * outflow) / (stiffness + other);
      }
    }
  }

  balanceJunctions(mesh, stiffnesses, arcFlux);
  imposeFluxes(problem, arcFlux);
  const drop = (cell: number, to: number): number =>
    leaks[cell] + ((linkOf(cell)?.pressure ?? 0) - to);
  problem.links.forEach((link, k) => {
    arcFlux[mesh.fluxCount + k] = link.conductance * drop(link.cell, link.pressure);
  });
  const stored = step?.conductances.map((c, cell) => c * drop(cell, step.previous[cell]));
  return { pressure, arcFlux, stored };
}

/** Shares the residual of each junction among its cells, in proportion to their stiffness. */
export function balanceJunctions(
  mesh: Mesh,
  stiffnesses: Float64Array,
  arcFlux: Float64Array,
): void {
  const { faceStart, faceCells, faceSign, sideArcs } = mesh;
  for (const face of mesh.junctions) {
    let total = 0;
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      total += stiffnesses[sideArcs[sideOf(mesh, faceCells[k], face)]];
    }
    const excess = faceOutflow(mesh, arcFlux, face) / total;
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      const side = sideOf(mesh, faceCells[k], face);
      arcFlux[sideArcs[side]] -= faceSign[side] * excess * stiffnesses[sideArcs[side]];
    }
  }
}
