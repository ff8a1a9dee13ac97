import type { SplitVector } from '../../linalg/network-system.ts';
import type { Problem } from '../../problem/types.ts';
import { arcCount, imposeFluxes } from '../dual-graph/arcs.ts';
import { linksByCell } from '../hybrid/condensation.ts';
import { balanceJunctions } from '../hybrid/recovery.ts';
import type { CellEquations, CellSystem } from './system.ts';

/** What is known of one cell once its terminals' pressures are. The equations are at that cell. */
export interface CellState {
  /** The terminals' pressures, less the cell's mean. */
  readonly rises: Float64Array;
  readonly outflows: Float64Array;
  /** What leaves through the cell's links. */
  leak: number;
}

/**
 * Mean pressures, and fluxes on the arcs of the dual graph. `visit` sees each cell in turn.
 * The fluxes of faces are the sums of their terminals' outflows, which takes an element whose
 * terminals each lie on one face. Its two cells disagree by the residual; the tighter is trusted.
 */
export function recoverCells(
  problem: Problem,
  equations: CellEquations,
  { numbering, fixed }: CellSystem,
  { high, low }: SplitVector,
  visit: (cell: number, state: CellState) => void,
): { pressure: Float64Array; arcFlux: Float64Array } {
  const { mesh } = problem;
  const { matrix, shares, load, family } = equations;
  const pressure = new Float64Array(mesh.cellCount);
  const arcFlux = new Float64Array(arcCount(problem));
  const stiffnesses = new Float64Array(mesh.fluxCount);
  const linkOf = linksByCell(problem);
  const excesses = new Map<number, number>();
  const state = { rises: shares.slice(), outflows: shares.slice(), leak: 0 };
  const { rises, outflows } = state;

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const count = equations.compute(cell);
    const first = numbering.space.cellStart[cell];
    // Pressures are taken from the first terminal's, so that a tiny drop keeps its digits.
    let base = 0;
    let mean = equations.offset;
    for (let i = 0; i < count; i++) {
      const unknown = numbering.terminals[first + i];
      const value = unknown >= 0 ? high[unknown] : fixed[~unknown];
      if (i === 0) base = value;
      rises[i] = value - base + (unknown >= 0 ? low[unknown] : 0);
      mean += shares[i] * rises[i];
    }
    const link = linkOf(cell);
    state.leak = link
      ? (base - link.pressure + mean) / (1 / link.conductance + equations.resistance)
      : 0;
    if (link) excesses.set(cell, state.leak / link.conductance);
    mean -= equations.resistance * state.leak;
    pressure[cell] = base + mean;

    for (let i = 0; i < count; i++) {
      outflows[i] = load[i] - shares[i] * state.leak;
      for (let j = 0; j < count; j++) outflows[i] -= matrix[i * count + j] * (rises[j] - rises[i]);
    }
    for (let i = 0; i < count; i++) rises[i] -= mean;
    const { onFace } = family(mesh.cells.shapes[cell]);
    for (let k = 0, side = mesh.cellStart[cell]; k < onFace.length; k++, side++) {
      let outflow = 0;
      let stiffness = 0;
      for (const i of onFace[k]) {
        outflow += outflows[i];
        stiffness += matrix[i * count + i];
      }
      const arc = mesh.sideArcs[side];
      const other = stiffnesses[arc];
      stiffnesses[arc] = stiffness;
      arcFlux[arc] =
        mesh.faceSign[side] > 0 || arc >= mesh.faceCount
          ? mesh.faceSign[side] * outflow
          : (stiffness * arcFlux[arc] - other * outflow) / (stiffness + other);
    }
    visit(cell, state);
  }

  balanceJunctions(mesh, stiffnesses, arcFlux);
  imposeFluxes(problem, arcFlux);
  problem.links.forEach((link, k) => {
    const beyond = (linkOf(link.cell)?.pressure ?? 0) - link.pressure;
    arcFlux[mesh.fluxCount + k] = link.conductance * ((excesses.get(link.cell) ?? 0) + beyond);
  });
  return { pressure, arcFlux };
}
