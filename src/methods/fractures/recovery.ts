import { piolaVelocity, referenceVelocity } from '../../elements/raviart-thomas.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { levelsOf } from '../../problem/fractures.ts';
import { type FlowFields, FLUX, type Interior, type Problem, ROBIN } from '../../problem/types.ts';
import { CondensedCell } from '../hybrid/condensation.ts';
import type { Terms } from './exchanges.ts';
import { NONE, type Terminals, type Unknowns } from './unknowns.ts';

/** The solution at the terminals, given ones after the unknowns, and what the exchange draws. */
class Potentials {
  /** Out of each terminal: through the sides of a trace's cells, and otherwise. */
  readonly passed: Float64Array;
  readonly drawn: Float64Array;
  private readonly size: number;
  private readonly high: Float64Array;
  private readonly low: Float64Array;

  constructor({ size, fixed }: Unknowns, terms: Terms, x: SplitVector) {
    this.size = size;
    [this.high, this.low, this.passed, this.drawn] = [0, 1, 2, 3].map(
      () => new Float64Array(size + fixed.length),
    );
    this.high.set(x.high);
    this.high.set(fixed, size);
    this.low.set(x.low);
    const { start, terminals, weights, throughSides } = terms;
    terms.conductances.forEach((conductance, e) => {
      let excess = 0;
      for (let k = start[e]; k < start[e + 1]; k++) {
        excess += weights[k] * this.drop(terminals[k], terminals[start[e]]);
      }
      for (let k = start[e]; k < start[e + 1]; k++) {
        const outflows = throughSides[k] ? this.passed : this.drawn;
        outflows[this.slot(terminals[k])] += conductance * weights[k] * excess;
      }
    });
  }

  slot(terminal: number): number {
    return terminal >= 0 ? terminal : this.size + ~terminal;
  }

  /** The pressure at a terminal, less `level`. */
  above(terminal: number, level = 0): number {
    return this.high[this.slot(terminal)] - level + this.low[this.slot(terminal)];
  }

  drop(from: number, to: number): number {
    return this.above(from, this.high[this.slot(to)]) - this.low[this.slot(to)];
  }
}

/** Pressure and flux in the rock and in each layer. */
export function recoverLevels(
  problem: Problem,
  unknowns: Unknowns,
  terms: Terms,
  x: SplitVector,
): FlowFields {
  const potentials = new Potentials(unknowns, terms, x);
  const [rock, ...layers] = levelsOf(problem).map((level, k) =>
    recoverLevel(level, unknowns.levels[k], potentials),
  );
  return { ...rock, layers };
}

/**
 * The sides of a trace share its residual, in proportion to their stiffness. Under the P1 coupling
 * their fluxes also jump by what is drawn from it. That is booked to their cells, so that each face
 * has one flux; the velocity with its jumps is the `interior`.
 */
function recoverLevel(level: Problem, terminals: Terminals, x: Potentials): FlowFields {
  const { mesh, boundary } = level;
  const { pressure, outflows, stiffnesses } = recoverCells(level, terminals, x);
  const residuals = x.passed.map((passed, slot) => -passed - x.drawn[slot]);
  const stiffness = new Float64Array(residuals.length);
  const sharers = new Int32Array(residuals.length);
  terminals.sides.forEach((terminal, side) => {
    residuals[x.slot(terminal)] += outflows[side];
    stiffness[x.slot(terminal)] += stiffnesses[side];
    sharers[x.slot(terminal)]++;
  });
  mesh.boundaryFaces.forEach((face, k) => {
    const [terminal, value] = [terminals.faces[face], boundary.values[k]];
    if (boundary.kinds[k] === FLUX) residuals[terminal] -= value;
    else if (boundary.kinds[k] !== ROBIN) residuals[x.slot(terminal)] = 0;
    else residuals[terminal] -= boundary.conductances[k] * x.above(terminal, value);
  });

  const flux = new Float64Array(mesh.fluxCount);
  const exchanged = new Float64Array(mesh.cellCount);
  let jumps = false;
  for (let cell = 0, side = 0; cell < mesh.cellCount; cell++) {
    if (terminals.cells[cell] !== NONE) exchanged[cell] = -x.drawn[terminals.cells[cell]];
    for (; side < mesh.cellStart[cell + 1]; side++) {
      const slot = x.slot(terminals.sides[side]);
      const jump = x.drawn[slot] / sharers[slot];
      outflows[side] -= residuals[slot] * (stiffnesses[side] / stiffness[slot]);
      // The softer side's flux is the one that cancellation has not spoilt.
      const arc = mesh.sideArcs[side];
      if (
        mesh.faceSign[side] > 0 ||
        arc >= mesh.faceCount ||
        2 * stiffnesses[side] < stiffness[slot]
      ) {
        flux[arc] = mesh.faceSign[side] * (outflows[side] - jump);
      }
      exchanged[cell] -= jump;
      jumps ||= jump !== 0;
    }
  }
  mesh.boundaryFaces.forEach((face, k) => {
    const isLone = mesh.faceStart[face + 1] - mesh.faceStart[face] === 1;
    if (isLone && boundary.kinds[k] === FLUX) flux[face] = boundary.values[k];
  });
  const linkOutflow = Float64Array.from(
    level.links,
    (link) => link.conductance * x.above(terminals.cells[link.cell], link.pressure),
  );
  const fields = { pressure, flux, linkOutflow, exchanged };
  return jumps ? { ...fields, interior: brokenVelocity(mesh, outflows) } : fields;
}

/** The pressure of each cell, and the outflow of each side as its own cell has it. */
function recoverCells(
  level: Problem,
  { sides, cells }: Terminals,
  x: Potentials,
): Record<'pressure' | 'outflows' | 'stiffnesses', Float64Array> {
  const { mesh, sources } = level;
  const pressure = new Float64Array(mesh.cellCount);
  const outflows = new Float64Array(sides.length);
  const stiffnesses = new Float64Array(sides.length);
  const condensed = new CondensedCell(level);
  const { matrix, shares } = condensed;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellStart[cell];
    const count = condensed.compute(cell);
    const isKept = cells[cell] !== NONE;
    const datum = isKept ? cells[cell] : sides[first];
    let meanRise = 0;
    for (let i = 0; i < count; i++) meanRise += shares[i] * x.drop(sides[first + i], datum);
    const supply = isKept ? -condensed.conductance * meanRise : sources[cell];
    pressure[cell] = x.above(datum) + (isKept ? 0 : meanRise + supply / condensed.conductance);
    for (let i = 0; i < count; i++) {
      let outflow = shares[i] * supply;
      for (let j = 0; j < count; j++) {
        outflow -= matrix[i * count + j] * x.drop(sides[first + j], sides[first + i]);
      }
      outflows[first + i] = outflow;
      stiffnesses[first + i] = matrix[i * count + i];
    }
  }
  return { pressure, outflows, stiffnesses };
}

/** The RT0 velocity of cells that each have their own outflows. */
function brokenVelocity(mesh: Mesh, outflows: Float64Array): Interior {
  const faceSign = new Int8Array(outflows.length).fill(1);
  const broken = { ...mesh, faceSign, sideArcs: allIndices(outflows.length) };
  const reference = new Float64Array(6);
  return {
    degree: 1,
    rise: () => 0,
    velocity(map, cell, local, out) {
      referenceVelocity(broken, outflows, cell, reference);
      piolaVelocity(map, reference, local[0], local[1], local[2], out);
    },
  };
}
