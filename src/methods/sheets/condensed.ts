import { crouzeixRaviart } from '../../elements/lagrange.ts';
import { CellMetric } from '../../elements/metric.ts';
import { piolaVelocity, referenceVelocity } from '../../elements/raviart-thomas.ts';
import { readTensor } from '../../elements/tensor-field.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import type { Interior, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { recoverCells } from '../cellwise/recovery.ts';
import { assembleCells, type CellEquations, describeSystem } from '../cellwise/system.ts';
import { RockWithin } from '../cellwise/rock-within.ts';
import { nodalInterior } from '../conforming/equations.ts';
import { type ArcFields, solveOnce } from '../network/solve-once.ts';

/**
 * The condensed mixed-hybrid equations of Vohralík, Maryška and Severýn, section 6. With
 * K_e = (mean of K⁻¹)⁻¹, x* = K_e mean(K⁻¹x) and the linear function λ̃ through the edges' pressures,
 *
 *     u = -K_e grad λ̃ + (q/2)(x - x*),    p = Σ b_i λ_i + q ∫ (x - x*)ᵀK⁻¹(x - x*) / (4 |e|),
 *
 * where b_i is the barycentric coordinate of x* that vanishes on edge i.
 */
export class CondensedTriangle implements CellEquations {
  readonly family = crouzeixRaviart;
  readonly matrix = new Float64Array(9);
  readonly load = new Float64Array(3);
  readonly shares = new Float64Array(3);
  offset = 0;
  resistance = 0;
  private readonly problem: Problem;
  private readonly metric: CellMetric;
  private readonly rock: RockWithin;
  private readonly tensor = new Float64Array(6);
  /** Of each edge: its outward normal in the triangle's plane, times its length. */
  private readonly normals = new Float64Array(9);

  constructor(problem: Problem, averaged: boolean) {
    this.problem = problem;
    this.metric = new CellMetric(problem.mesh, problem.permeability);
    this.rock = new RockWithin(problem, averaged);
  }

  compute(cell: number): number {
    const { problem, metric, rock, matrix, shares, tensor: k, normals: n } = this;
    const area = problem.mesh.cellVolumes[cell];
    metric.map.moveTo(cell);
    metric.measure(cell, metric.map.differentiate(0, 0, 0));
    rock.measure(cell);
    this.findNormals(2 * area);
    readTensor(problem.permeability, cell, k);
    for (let a = 0; a < 9; a += 3) {
      const x = k[0] * n[a] + k[3] * n[a + 1] + k[5] * n[a + 2];
      const y = k[3] * n[a] + k[1] * n[a + 1] + k[4] * n[a + 2];
      const z = k[5] * n[a] + k[4] * n[a + 1] + k[2] * n[a + 2];
      for (let b = 0; b < 9; b += 3) {
        matrix[a + b / 3] = (rock.harmonic * (x * n[b] + y * n[b + 1] + z * n[b + 2])) / area;
      }
    }

    const { centre, spread } = rock;
    shares[0] = centre[1];
    shares[1] = 1 - centre[0] - centre[1];
    shares[2] = centre[0];
    const c = metric.values;
    this.resistance = c[0] * spread[0] + 2 * c[1] * spread[1] + c[3] * spread[3];
    this.offset = this.resistance * problem.sources[cell];
    for (let i = 0; i < 3; i++) this.load[i] = shares[i] * problem.sources[cell];
    return 3;
  }

  /** Each edge, crossed with the unit normal of the plane. */
  private findNormals(twiceArea: number): void {
    const { normals } = this;
    const j = this.metric.map.jacobian;
    const x = (j[1] * j[5] - j[2] * j[4]) / twiceArea;
    const y = (j[2] * j[3] - j[0] * j[5]) / twiceArea;
    const z = (j[0] * j[4] - j[1] * j[3]) / twiceArea;
    normals[0] = j[1] * z - j[2] * y;
    normals[1] = j[2] * x - j[0] * z;
    normals[2] = j[0] * y - j[1] * x;
    normals[6] = j[5] * y - j[4] * z;
    normals[7] = j[3] * z - j[5] * x;
    normals[8] = j[4] * x - j[3] * y;
    for (let i = 0; i < 3; i++) normals[3 + i] = -normals[i] - normals[6 + i];
  }
}

export function solveCondensed(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { mesh } = problem;
  const equations = new CondensedTriangle(problem, context.options.sampling === 'averaged');
  const system = assembleCells(problem, equations);
  function recover(x: SplitVector): ArcFields {
    const rises = new Float64Array(3 * mesh.cellCount);
    const fields = recoverCells(problem, equations, system, x, (cell, state) =>
      rises.set(state.rises, 3 * cell),
    );
    if (context.options.pressure === 'steps') return fields;
    const reference = new Float64Array(6);
    const interior: Interior = {
      ...nodalInterior(problem, crouzeixRaviart, rises, 3),
      velocity(map, cell, local, out) {
        referenceVelocity(mesh, fields.arcFlux, cell, reference);
        piolaVelocity(map, reference, local[0], local[1], local[2], out);
      },
    };
    return { ...fields, interior };
  }
  return solveOnce(
    problem,
    { ...describeSystem(problem, system), conservative: true, recover },
    context,
  );
}
