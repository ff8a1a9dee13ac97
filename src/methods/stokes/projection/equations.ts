// Barrenechea and Valentin, "Consistent local projection stabilized finite element methods" (2010).
// As in `StokesElement`, the pressure's equations have the opposite sign to the paper's.
import { lagrange } from '../../../elements/lagrange.ts';
import { quadratureRule } from '../../../mesh/quadrature.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import type { PhysicsProblem } from '../../../problem/physics.ts';
import { StokesElement } from '../element.ts';
import { type Fluid, forceIndex, ruleOrder } from '../fluid.ts';
import { jetsOf } from '../jets.ts';
import type { Simplex } from '../simplex.ts';
import {
  addCell,
  brokenNodes,
  continuousNodes,
  emptyEquations,
  type Equations,
  Unknowns,
} from '../unknowns.ts';
import { EdgeJump } from './edges.ts';
import { inParent, LIFTINGS, QUADRATIC } from './split-cell.ts';

export interface Projection {
  readonly pressure: 'constant' | 'continuous' | 'discontinuous';
  /**
   * For linear pressures. `plain` is Dohrmann and Bochev's projection, without p_M(f);
   * `unsimplified` keeps the term -(u_D, ∇q) that the paper's final method drops.
   */
  readonly form: 'consistent' | 'unsimplified' | 'plain' | 'unstabilised';
  /** Whether p_M(f) is that of the force's mean on each cell, or comes from a local solve. */
  readonly force: 'mean' | 'local';
  readonly alpha: number;
}

/** Without any stabilisation the matrix may be singular. This share of it picks one solution. */
const TRACE_OF_STABILISATION = 1e-6;
export const ORDER = ruleOrder(1);

export function projectionUnknowns({ mesh }: PhysicsProblem, { pressure }: Projection): Unknowns {
  const linear = continuousNodes(mesh, 1);
  if (pressure === 'continuous') return new Unknowns(mesh, linear, linear);
  return new Unknowns(
    mesh,
    linear,
    brokenNodes(mesh, lagrange(pressure === 'constant' ? 0 : 1)(TRIANGLE)),
  );
}

/** α as it enters the equations: continuous pressures need no edge term. */
export function edgeFactor({ pressure, form, alpha }: Projection): number {
  if (pressure === 'continuous') return 0;
  return form === 'unstabilised' ? TRACE_OF_STABILISATION * alpha : alpha;
}

export function projectionEquations(
  problem: PhysicsProblem,
  fluid: Fluid,
  unknowns: Unknowns,
  method: Projection,
): Equations {
  const { mesh } = problem;
  const equations = emptyEquations(unknowns);
  const element = new StokesElement(mesh, fluid, unknowns.pair, 0);
  const { simplex, matrix, load, width } = element;
  const consistent = method.form === 'consistent' || method.form === 'unsimplified';
  const share = method.form === 'unstabilised' ? TRACE_OF_STABILISATION : 1;
  const local = method.force === 'local' && problem.coefficients.force.varies;
  const momentsOfForce = local ? localMoments(problem) : meanMoments(fluid);
  const moments = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    element.compute(cell);
    if (consistent) momentsOfForce(cell, simplex, moments);
    for (let i = 6; method.pressure !== 'constant' && i < 9; i++) {
      for (let j = 6; j < 9; j++) {
        matrix[i * width + j] -= (share * fluctuation(simplex, i, j)) / fluid.viscosity[cell];
      }
      load[i] -= moments[i - 6] / fluid.viscosity[cell];
    }
    addCell(equations, unknowns, element, cell);
  }
  const alpha = edgeFactor(method);
  const unsimplified = method.form === 'unsimplified' && method.pressure === 'discontinuous';
  if (alpha > 0)
    addEdges(equations, unknowns, new EdgeJump(mesh, fluid, unknowns.pair, alpha), unsimplified);
  return equations;
}

/** (λ_i - 1/3, λ_j - 1/3) on a triangle. */
function fluctuation({ volume }: Simplex, i: number, j: number): number {
  return volume / (i === j ? 18 : -36);
}

/** Writes (p_M(f), λ_j - 1/3) for each corner j. */
type Moments = (cell: number, simplex: Simplex, out: Float64Array) => void;

/** For a constant force, p_M = f·(x - centroid). */
function meanMoments(fluid: Fluid): Moments {
  const rule = quadratureRule(TRIANGLE, ORDER);
  return (cell, simplex, out) => {
    out.fill(0);
    for (let a = 0; a < 2; a++) {
      let mean = 0;
      for (let q = 0; 4 * q < rule.length; q++)
        mean += 2 * rule[4 * q + 3] * fluid.force[forceIndex(fluid, 2, cell, q) + a];
      for (let j = 0; j < 3; j++) {
        for (let i = 1; i < 3; i++)
          out[j] += fluctuation(simplex, i, j) * mean * simplex.edges[3 * (i - 1) + a];
      }
    }
  };
}

/** Testing the local Stokes problem with the lifting w_j gives (p_M, λ_j - 1/3) = -(f, w_j). */
function localMoments({ mesh, coefficients }: PhysicsProblem): Moments {
  const rule = quadratureRule(TRIANGLE, ORDER);
  const samples = [0, 1, 2].flatMap((child) =>
    jetsOf(QUADRATIC, 2)
      .table(ORDER)
      .map((values, q) => ({
        local: inParent(child, rule.subarray(4 * q)),
        weight: rule[4 * q + 3] / 3,
        liftings: LIFTINGS.map((nodal) =>
          [0, 1].map((r) =>
            QUADRATIC.points.reduce((sum, _, i) => sum + values[i] * nodal[6 * child + i][r], 0),
          ),
        ),
      })),
  );
  const points = new Float64Array(3 * samples.length);
  return (cell, simplex, out) => {
    for (let q = 0; q < samples.length; q++) simplex.position(samples[q].local, 0, points, 3 * q);
    const force = coefficients.force.at(cell, points);
    out.fill(0);
    for (let q = 0; q < samples.length; q++) {
      const { weight, liftings } = samples[q];
      for (let r = 0; r < 2; r++) {
        let along = 0;
        for (let a = 0; a < 2; a++) along += force[3 * q + mesh.axes[a]] * simplex.edges[3 * r + a];
        for (let j = 0; j < 3; j++) out[j] -= weight * simplex.ratio * along * liftings[j][r];
      }
    }
  };
}

function addEdges(
  { builder }: Equations,
  { mesh, width, ofCells }: Unknowns,
  edge: EdgeJump,
  unsimplified: boolean,
): void {
  const { rows, cells, locals, normal } = edge;
  const unknown = (k: number): number => ofCells[width * cells[k < width ? 0 : 1] + (k % width)];
  for (let face = 0; face < mesh.faceCount; face++) {
    if (!edge.moveTo(face)) continue;
    for (let i = 0; i < 2 * width; i++) {
      const side = i < width ? 0 : 1;
      const corner = (i % width) - 6;
      // The integral of u_D is its flux times the arm from the centroid to the edge's midpoint, along
      // which λ changes by this much.
      const arm =
        !unsimplified || corner < 0 ? 0 : corner === (locals[side] + 2) % 3 ? -1 / 3 : 1 / 6;
      const across = side === 0 ? arm : -arm;
      const scale = edge.weight * edge.length * (corner < 0 ? 1 : -1);
      const first = scale * (rows[0][i] - across * normal[0]);
      const second = scale * (rows[1][i] - across * normal[1]);
      for (let j = 0; j < 2 * width; j++)
        builder.add(unknown(i), unknown(j), first * rows[0][j] + second * rows[1][j]);
    }
  }
}
