import { faceRule } from '../../elements/face-rule.ts';
import { dot } from '../../linalg/vector.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type Pair, pairWidth } from './element.ts';
import { type Fluid, forceIndex, type Medium } from './fluid.ts';
import { type Jets, jetsOf } from './jets.ts';
import { Simplex } from './simplex.ts';

/** Velocity and pressure as polynomials on each simplex: what every method gives. */
export interface Flow {
  readonly mesh: Mesh;
  readonly pair: Pair;
  /** The unknowns of each cell in turn. */
  readonly values: Float64Array;
}

/** Reads a flow and its derivatives at points. Vectors follow the mesh's axes. */
export class FlowReader {
  readonly simplex: Simplex;
  readonly velocity: Float64Array;
  /** ∂_b u_a is at a d + b. */
  readonly gradient: Float64Array;
  readonly laplacian: Float64Array;
  readonly pressureGradient: Float64Array;
  pressure = 0;
  divergence = 0;
  /** The outward normal, within `overFace`. */
  readonly normal: Float64Array;
  /** x, y, z, within `overCell` and `overFace`. */
  readonly point = new Float64Array(3);
  private cell = -1;
  private readonly values: Float64Array;
  private readonly width: number;
  private readonly jets: readonly [Jets, Jets];
  private readonly tables: readonly Float64Array[];
  private readonly jet: Float64Array;

  constructor({ mesh, pair, values }: Flow) {
    const d = mesh.dimension;
    this.simplex = new Simplex(mesh);
    this.values = values;
    this.width = pairWidth(pair, d);
    this.jets = [jetsOf(pair.velocity, d), jetsOf(pair.pressure, d)];
    this.tables = this.jets.map(({ count, length }) => new Float64Array(count * length));
    this.jet = new Float64Array(this.jets[0].length);
    this.velocity = new Float64Array(d);
    this.gradient = new Float64Array(d * d);
    this.laplacian = new Float64Array(d);
    this.pressureGradient = new Float64Array(d);
    this.normal = new Float64Array(d);
  }

  moveTo(cell: number): void {
    if (cell !== this.cell) this.simplex.moveTo((this.cell = cell));
  }

  at(cell: number, local: ArrayLike<number>): void {
    const { jets, tables } = this;
    this.moveTo(cell);
    jets[0].evaluate(local, tables[0]);
    jets[1].evaluate(local, tables[1]);
    this.read(tables[0], tables[1]);
  }

  /** Reads only the velocity and the pressure, which is much quicker. */
  valuesAt(cell: number, local: ArrayLike<number>): void {
    const { jets, tables, values, velocity } = this;
    const { count, element } = jets[0];
    let k = this.width * cell;
    element.basis.evaluate(local, tables[0]);
    for (let a = 0; a < velocity.length; a++) {
      velocity[a] = 0;
      for (let i = 0; i < count; i++) velocity[a] += tables[0][i] * values[k++];
    }
    this.pressure = jets[1].element.basis.sum(values, k, local);
  }

  /** Reads at each point of a rule in turn. The weights sum to the cell's volume. */
  overCell(cell: number, order: number, visit: (weight: number, q: number) => void): void {
    const { simplex, jets } = this;
    this.moveTo(cell);
    const rule = quadratureRule(simplex.shape, order);
    const velocities = jets[0].table(order);
    const pressures = jets[1].table(order);
    for (let q = 0; q < velocities.length; q++) {
      simplex.position(rule, 4 * q, this.point);
      this.read(velocities[q], pressures[q]);
      visit(rule[4 * q + 3] * simplex.ratio, q);
    }
  }

  /** The same on one of the cell's faces. */
  overFace(
    cell: number,
    face: number,
    order: number,
    visit: (weight: number, q: number) => void,
  ): void {
    const { simplex, jets } = this;
    this.moveTo(cell);
    const area = simplex.normal(face, this.normal);
    const { points, weights } = faceRule(simplex.shape, face, order);
    const velocities = jets[0].table(order, face);
    const pressures = jets[1].table(order, face);
    for (let q = 0; q < points.length; q++) {
      simplex.position(points[q], 0, this.point);
      this.read(velocities[q], pressures[q]);
      visit(weights[q] * area, q);
    }
  }

  /** Entry a, b of σ. */
  stress({ viscosity, leastViscosity }: Medium, a: number, b: number): number {
    const { gradient, cell } = this;
    const d = this.simplex.dimension;
    const transposed = (viscosity[cell] - leastViscosity) * gradient[b * d + a];
    return viscosity[cell] * gradient[a * d + b] + transposed - (a === b ? this.pressure : 0);
  }

  /** Component a of σ n. */
  traction(fluid: Fluid, normal: Float64Array, a: number): number {
    let sum = 0;
    for (let b = 0; b < normal.length; b++) sum += this.stress(fluid, a, b) * normal[b];
    return sum;
  }

  /** Component a of θ u. */
  drag({ drag }: Medium, a: number): number {
    const d = this.simplex.dimension;
    let sum = 0;
    for (let b = 0; drag && b < d; b++) sum += drag[(this.cell * d + a) * d + b] * this.velocity[b];
    return sum;
  }

  /** Component a of f + νΔu - θu - ∇p, at point q of the rule on which the force was sampled. */
  residual(fluid: Fluid, q: number, a: number): number {
    const force = fluid.force[forceIndex(fluid, this.simplex.dimension, this.cell, q) + a];
    const viscous = fluid.viscosity[this.cell] * this.laplacian[a];
    return force + viscous - this.drag(fluid, a) - this.pressureGradient[a];
  }

  private read(velocities: Float64Array, pressures: Float64Array): void {
    const { jets, jet, values } = this;
    const { dimension: d, derivatives, laplacian } = this.simplex;
    const first = this.width * this.cell;
    this.divergence = 0;
    for (let a = 0; a < d; a++) {
      jets[0].combine(velocities, values, first + a * jets[0].count, jet);
      this.velocity[a] = jet[0];
      this.laplacian[a] = dot(laplacian, jet);
      for (let b = 0; b < d; b++) this.gradient[a * d + b] = dot(derivatives[b], jet);
      this.divergence += this.gradient[a * d + a];
    }
    jets[1].combine(pressures, values, first + d * jets[0].count, jet);
    this.pressure = jet[0];
    for (let b = 0; b < d; b++) this.pressureGradient[b] = dot(derivatives[b], jet);
  }
}

/** The outflow through each side of each cell, from that cell's own velocity. */
export function sideOutflows(flow: Flow): Float64Array {
  const { cellCount, dimension } = flow.mesh;
  const reader = new FlowReader(flow);
  const outflows = new Float64Array((dimension + 1) * cellCount);
  const order = Math.ceil(flow.pair.velocity.degree / 2) + 1;
  let side = 0;
  const add = (weight: number): void =>
    void (outflows[side] += weight * dot(reader.velocity, reader.normal));
  for (let cell = 0; cell < cellCount; cell++) {
    for (let face = 0; face <= dimension; face++, side++) reader.overFace(cell, face, order, add);
  }
  return outflows;
}
