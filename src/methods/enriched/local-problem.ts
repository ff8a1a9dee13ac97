import { invertInPlane, planeForm, readInPlane } from '../../elements/plane-tensor.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { CellMap } from '../../mesh/mapping.ts';
import type { Problem } from '../../problem/types.ts';
import type { LocalPoint, LocalSpace } from './local-space.ts';

/** f in K⁻¹ u + grad p = f, in the plane of the mesh. */
export type Force = (x: number, y: number) => readonly [number, number];

/** The columns of the local loads: two components at each corner, the force and the source. */
export const VELOCITIES = 6;
export const FORCE = 6;
export const SOURCE = 7;
export const COLUMNS = 8;

/**
 * The Neumann problems (K grad φ, grad ξ) = (v, grad ξ) of one triangle after another (equations 67
 * and 68). K grad φ is ρ(v), the part of v that is a gradient.
 */
export class LocalProblem {
  /** By function ξ and column: (v, grad ξ) for v nodal or K f, and (g - mean g, ξ). */
  readonly loads: Float64Array;
  /** The solutions φ, laid out alike. They are zero at the first corner. */
  readonly potentials: Float64Array;
  /** (f, v) for each nodal v. */
  readonly plainLoad = new Float64Array(VELOCITIES);
  /** By side, then v: (K⁻¹ w, v) for the RT0 field w with a unit flux out through that side. */
  readonly sideDrags = new Float64Array(3 * VELOCITIES);
  private readonly problem: Problem;
  private readonly space: LocalSpace;
  private readonly force: Force | undefined;
  private readonly map: CellMap;
  private readonly stiffness: Float64Array;
  private readonly points: Float64Array;
  private readonly gradients: Float64Array;
  private readonly k = new Float64Array(3);
  private readonly resistivity = new Float64Array(3);
  private readonly position = new Float64Array(3);

  constructor(problem: Problem, space: LocalSpace, force?: Force) {
    this.problem = problem;
    this.space = space;
    this.force = force;
    this.map = new CellMap(problem.mesh);
    this.loads = new Float64Array(COLUMNS * space.size);
    this.potentials = new Float64Array(COLUMNS * space.size);
    this.stiffness = new Float64Array((space.size - 1) ** 2);
    this.points = new Float64Array(3 * space.rule.length);
    this.gradients = new Float64Array(space.rule[0].slopes.length);
  }

  solve(cell: number): void {
    const { stiffness, loads, potentials } = this;
    const free = this.space.size - 1;
    this.integrate(cell);
    invertDefinite(stiffness, free);
    potentials.fill(0);
    for (let i = 0; i < free; i++) {
      for (let j = 0; j < free; j++) {
        for (let column = 0; column < COLUMNS; column++) {
          potentials[COLUMNS * (i + 1) + column] +=
            stiffness[i * free + j] * loads[COLUMNS * (j + 1) + column];
        }
      }
    }
  }

  /** (K grad φ_a, grad φ_b) for two columns. Between velocities it is (K⁻¹ ρ u, ρ v). */
  energy(a: number, b: number): number {
    let sum = 0;
    for (let at = 0; at < this.loads.length; at += COLUMNS)
      sum += this.loads[at + a] * this.potentials[at + b];
    return sum;
  }

  private integrate(cell: number): void {
    const { map, points, position, loads, stiffness, gradients, k } = this;
    const { mesh, permeability, variation } = this.problem;
    const { rule, size } = this.space;
    const [u, v] = mesh.axes;
    map.moveTo(cell);
    readInPlane(permeability, cell, mesh.axes, k);
    invertInPlane(permeability, cell, mesh.axes, this.resistivity);
    for (let q = 0; q < rule.length; q++) {
      map.position(rule[q].xi, rule[q].eta, 0, position);
      points.set(position, 3 * q);
    }
    const source = variation?.source?.(cell, points);
    const meanSource = source?.reduce((sum, value, q) => sum + rule[q].weight * value, 0) ?? 0;
    for (const sums of [loads, stiffness, this.plainLoad, this.sideDrags]) sums.fill(0);

    for (let q = 0; q < rule.length; q++) {
      const { xi, eta, functions, values } = rule[q];
      const weight = rule[q].weight * mesh.cellVolumes[cell];
      const f = this.force?.(points[3 * q + u], points[3 * q + v]);
      planeGradients(map, mesh.axes, rule[q], gradients);
      for (let i = 0; i < functions.length; i++) {
        const row = COLUMNS * functions[i];
        const gx = weight * gradients[2 * i];
        const gy = weight * gradients[2 * i + 1];
        for (let a = 0; a < VELOCITIES; a++)
          loads[row + a] += hat(a >> 1, xi, eta) * (a & 1 ? gy : gx);
        if (f) loads[row + FORCE] += planeForm(k, f[0], f[1], gx, gy);
        if (source) loads[row + SOURCE] += weight * (source[q] - meanSource) * values[i];
        for (let j = 0; j < functions.length; j++) {
          if (functions[i] === 0 || functions[j] === 0) continue;
          const entry = (functions[i] - 1) * (size - 1) + functions[j] - 1;
          stiffness[entry] += planeForm(k, gx, gy, gradients[2 * j], gradients[2 * j + 1]);
        }
      }
      for (let a = 0; f && a < VELOCITIES; a++)
        this.plainLoad[a] += weight * hat(a >> 1, xi, eta) * f[a & 1];
      this.addSideDrags(rule[q]);
    }
  }

  /** The RT0 field of a side is (x - the corner opposite) / (2 area). */
  private addSideDrags({ xi, eta, weight }: LocalSpace['rule'][number]): void {
    const { jacobian: j } = this.map;
    const [u, v] = this.problem.mesh.axes;
    for (let side = 0; side < 3; side++) {
      const s = xi - Number(side === 2);
      const t = eta - Number(side === 0);
      const wx = (j[u] * s + j[3 + u] * t) / 2;
      const wy = (j[v] * s + j[3 + v] * t) / 2;
      for (let a = 0; a < VELOCITIES; a++) {
        const along = planeForm(this.resistivity, wx, wy, 1 - (a & 1), a & 1);
        this.sideDrags[VELOCITIES * side + a] += weight * hat(a >> 1, xi, eta) * along;
      }
    }
  }
}

/** The linear function that is one at a corner of the reference triangle. */
export function hat(corner: number, xi: number, eta: number): number {
  return corner === 0 ? 1 - xi - eta : corner === 1 ? xi : eta;
}

/** Writes the gradient of each function of the point, in the cell that `map` is at. */
export function planeGradients(
  { jacobian: j }: CellMap,
  [u, v]: readonly number[],
  { slopes }: LocalPoint,
  out: Float64Array,
): void {
  const det = j[u] * j[3 + v] - j[v] * j[3 + u];
  for (let i = 0; i < slopes.length; i += 2) {
    out[i] = (slopes[i] * j[3 + v] - slopes[i + 1] * j[v]) / det;
    out[i + 1] = (slopes[i + 1] * j[u] - slopes[i] * j[3 + u]) / det;
  }
}
