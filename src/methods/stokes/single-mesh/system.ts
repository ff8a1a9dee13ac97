import { InputError } from '../../../core/errors.ts';
import type { Pacer } from '../../../core/pacer.ts';
import { faceRule } from '../../../elements/face-rule.ts';
import { SingularMatrixError } from '../../../linalg/direct/errors.ts';
import { factorisePaced } from '../../../linalg/direct/factorise.ts';
import type { MatrixKind } from '../../../linalg/direct/multifrontal.ts';
import { refineBlocks } from '../../../linalg/direct/refine-blocks.ts';
import { product } from '../../../linalg/sparse-algebra.ts';
import {
  multiply,
  multiplyTransposed,
  SparseBuilder,
  type SparseMatrix,
  transpose,
} from '../../../linalg/sparse.ts';
import { addScaled } from '../../../linalg/vector.ts';
import type { PhysicsProblem } from '../../../problem/physics.ts';
import { BoundaryFace, enclosuresOf } from '../boundary.ts';
import type { Flow } from '../flow.ts';
import { ruleOrder } from '../fluid.ts';
import { jetsOf } from '../jets.ts';
import type { Equations, Unknowns } from '../unknowns.ts';
import { nodeConstraints } from './constraints.ts';

export interface SolvedFlow {
  readonly flow: Flow;
  /** How many were solved for. */
  readonly unknowns: number;
  readonly residual: number;
}

/** Adds the boundary conditions to the cells' equations, and solves them directly. */
export async function solveEquations(
  problem: PhysicsProblem,
  unknowns: Unknowns,
  { builder, load }: Equations,
  kind: MatrixKind,
  pacer: Pacer,
): Promise<SolvedFlow> {
  const matrix = builder.build();
  const levels = new PressureLevels(problem, unknowns);
  const { values, basis } = admissibleValues(problem, unknowns, levels.pinned);
  addTractions(problem, unknowns, load);
  const reduced = product(transpose(basis), product(matrix, basis));
  const factor = await factorisePaced(reduced, pacer, { kind }).catch((error: unknown) => {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(
      'the equations do not determine the flow: the mesh has too few nodes off the walls for this ' +
        'pair of elements. Refine it, or use a stabilised method.',
    );
  });

  const work = new Float64Array(unknowns.count);
  const reducedLoad = new Float64Array(reduced.rowCount);
  multiply(matrix, values, work);
  addScaled(load, -1, work);
  levels.balance(load);
  multiplyTransposed(basis, load, reducedLoad);
  const { x, history } = refineBlocks({ matrix: reduced, load: reducedLoad, blocks: [0] }, factor);
  multiply(basis, x, work);
  addScaled(values, 1, work);
  levels.centre(values);
  return {
    flow: { mesh: problem.mesh, pair: unknowns.pair, values: unknowns.spread(values) },
    unknowns: reduced.rowCount,
    residual: history[history.length - 1],
  };
}

/** The unknowns that meet the boundary's velocities are `values` + `basis` y, for any y. */
function admissibleValues(
  problem: PhysicsProblem,
  unknowns: Unknowns,
  pinned: ReadonlySet<number>,
): { values: Float64Array; basis: SparseMatrix } {
  const d = problem.mesh.dimension;
  const constraints = nodeConstraints(problem, unknowns.velocity);
  const values = new Float64Array(unknowns.count);
  const basis = new SparseBuilder(unknowns.count);
  let column = 0;
  for (let node = 0; node < unknowns.velocity.count; node++) {
    const constraint = constraints.get(node);
    for (let a = 0; !constraint && a < d; a++) basis.add(d * node + a, column++, 1);
    if (!constraint) continue;
    values.set(constraint.fixed, d * node);
    for (const direction of constraint.free) {
      for (let a = 0; a < d; a++) basis.add(d * node + a, column, direction[a]);
      column++;
    }
  }
  for (let i = unknowns.firstPressure; i < unknowns.count; i++)
    if (!pinned.has(i)) basis.add(i, column++, 1);
  return { values, basis: { ...basis.build(), columnCount: column } };
}

function addTractions(
  problem: PhysicsProblem,
  { pair, ofCells, width }: Unknowns,
  load: Float64Array,
): void {
  const { dimension: d, boundaryFaces } = problem.mesh;
  const face = new BoundaryFace(problem);
  const jets = jetsOf(pair.velocity, d);
  const order = ruleOrder(pair.velocity.degree);
  for (let k = 0; k < boundaryFaces.length; k++) {
    face.moveTo(k);
    if (face.hold !== 'traction') continue;
    const { points, weights } = faceRule(face.simplex.shape, face.local, order);
    const tractions = face.given(points);
    jets.table(order, face.local).forEach((table, q) => {
      for (let a = 0, at = width * face.cell; a < d; a++) {
        const push = face.area * weights[q] * tractions[d * q + a];
        for (let i = 0; i < jets.count; i++) load[ofCells[at++]] += push * table[i];
      }
    });
  }
}

/**
 * Gives the pressure zero mean in each enclosure, as a Lagrange multiplier would, without that
 * multiplier's dense row: one pressure is pinned, and the level is set afterwards.
 */
class PressureLevels {
  readonly pinned: ReadonlySet<number>;
  private readonly members: number[][];
  private readonly integrals: Float64Array;

  constructor(problem: PhysicsProblem, unknowns: Unknowns) {
    const { count, ofCell } = enclosuresOf(problem);
    const { element, ofCells } = unknowns.pressure;
    const sets = Array.from({ length: count }, () => new Set<number>());
    ofCells.forEach((node, k) => {
      const enclosure = ofCell[Math.floor(k / element.basis.count)];
      if (enclosure >= 0) sets[enclosure].add(unknowns.firstPressure + node);
    });
    this.members = sets.map((set) => [...set]);
    this.pinned = new Set(this.members.map(([first]) => first));
    this.integrals = unknowns.integrals();
  }

  /** Spreads evenly the net inflow that interpolating the boundary's velocities leaves. */
  balance(load: Float64Array): void {
    for (const members of this.members) {
      const density = members.reduce((sum, i) => sum + load[i], 0) / this.volume(members);
      for (const i of members) load[i] -= density * this.integrals[i];
    }
  }

  centre(values: Float64Array): void {
    for (const members of this.members) {
      const mean =
        members.reduce((sum, i) => sum + values[i] * this.integrals[i], 0) / this.volume(members);
      for (const i of members) values[i] -= mean;
    }
  }

  private volume(members: readonly number[]): number {
    return members.reduce((sum, i) => sum + this.integrals[i], 0);
  }
}
