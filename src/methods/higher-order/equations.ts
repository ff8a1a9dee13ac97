import { byShape, type Family, largestOver } from '../../elements/family.ts';
import type { HdivElement } from '../../elements/hdiv.ts';
import { CellMetric } from '../../elements/metric.ts';
import { VectorTable } from '../../elements/tables.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import type { Problem } from '../../problem/types.ts';
import { SourceLoad } from '../cellwise/loads.ts';
import type { CellState } from '../cellwise/recovery.ts';
import type { CellEquations } from '../cellwise/system.ts';

/**
 * A mixed cell with its velocity U and pressure p eliminated in favour of its terminals' λ.
 * With M U = Bᵀp - E λ and B U = F, where E picks the functions on edges, and with W = M⁻¹,
 * G = B W and S = G Bᵀ:
 *
 *     p = S⁻¹ (F + G E λ),    U = Gᵀp - W E λ
 *
 * (Arnold and Brezzi, Mixed and nonconforming finite element methods, 1985).
 */
export class MixedCell implements CellEquations {
  readonly family: Family<HdivElement>;
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  readonly shares: Float64Array;
  offset = 0;
  resistance = 0;
  /** The most functions that a cell has. */
  readonly velocityWidth: number;
  readonly pressureWidth: number;

  private element: HdivElement;
  private readonly metric: CellMetric;
  private readonly source: SourceLoad;
  private readonly tables: Family<VectorTable>;
  /** W, G and S⁻¹. */
  private readonly inverse: Float64Array;
  private readonly coupling: Float64Array;
  private readonly compliance: Float64Array;
  /** The pressure's response to each terminal, S⁻¹ G E; to the source; and to an even unit supply. */
  private readonly toTerminals: Float64Array;
  private readonly toSource: Float64Array;
  private readonly toSupply: Float64Array;

  constructor(problem: Problem, family: Family<HdivElement>) {
    const { shapes } = problem.mesh.cells;
    this.family = family;
    this.element = family(shapes[0]);
    this.metric = new CellMetric(problem.mesh, problem.permeability);
    this.source = new SourceLoad(problem, (shape) => family(shape).pressure);
    this.tables = byShape((shape) => {
      const { degree, count, velocity } = family(shape);
      return new VectorTable(shape, degree + 1, count, velocity.evaluate.bind(velocity));
    });
    const terminals = largestOver(shapes, (shape) => family(shape).points.length);
    const n = (this.velocityWidth = largestOver(shapes, (shape) => family(shape).count));
    const m = (this.pressureWidth = this.source.load.length);
    this.matrix = new Float64Array(terminals * terminals);
    this.load = new Float64Array(terminals);
    this.shares = new Float64Array(terminals);
    this.inverse = new Float64Array(n * n);
    this.coupling = new Float64Array(m * n);
    this.compliance = new Float64Array(m * m);
    this.toTerminals = new Float64Array(m * terminals);
    this.toSource = new Float64Array(m);
    this.toSupply = new Float64Array(m);
  }

  compute(cell: number): number {
    this.eliminate(cell);
    const { element, inverse, coupling, compliance, toTerminals, toSource, toSupply } = this;
    const { load, means } = this.source;
    const n = element.count;
    const m = element.pressure.basis.count;
    const count = element.points.length;
    for (let a = 0; a < m; a++) {
      toSource[a] = product(compliance, a * m, 1, load, 0, 1, m);
      toSupply[a] = product(compliance, a * m, 1, means, 0, 1, m);
      for (let i = 0; i < count; i++) {
        toTerminals[a * count + i] = product(compliance, a * m, 1, coupling, i, n, m);
      }
    }
    this.offset = product(means, 0, 1, toSource, 0, 1, m);
    this.resistance = product(means, 0, 1, toSupply, 0, 1, m);
    for (let i = 0; i < count; i++) {
      this.load[i] = product(toTerminals, i, count, load, 0, 1, m);
      this.shares[i] = product(toTerminals, i, count, means, 0, 1, m);
      for (let j = 0; j <= i; j++) {
        const entry = inverse[i * n + j] - product(coupling, i, n, toTerminals, j, count, m);
        this.matrix[i * count + j] = this.matrix[j * count + i] = entry;
      }
    }
    return count;
  }

  /** Writes U, and p less its mean, of the cell last computed, at that cell's place in each array. */
  expand(
    cell: number,
    { rises, leak }: CellState,
    velocities: Float64Array,
    pressures: Float64Array,
  ): void {
    const { element, inverse, coupling, toTerminals, toSource, toSupply } = this;
    const n = element.count;
    const m = element.pressure.basis.count;
    const count = element.points.length;
    const first = this.pressureWidth * cell;
    for (let a = 0; a < m; a++) {
      pressures[first + a] =
        toSource[a] - toSupply[a] * leak + product(toTerminals, a * count, 1, rises, 0, 1, count);
    }
    for (let i = 0; i < n; i++) {
      velocities[this.velocityWidth * cell + i] =
        product(coupling, i, n, pressures, first, 1, m) -
        product(inverse, i * n, 1, rises, 0, 1, count);
    }
  }

  private eliminate(cell: number): void {
    const { metric, inverse, coupling, compliance } = this;
    metric.map.moveTo(cell);
    const { count: n, pressure, divergence } = (this.element = this.family(metric.map.shape));
    const m = pressure.basis.count;
    this.source.compute(cell);
    this.tables(metric.map.shape).integrate(metric, cell, 'resistivity', inverse);
    invertDefinite(inverse, n);
    for (let a = 0; a < m; a++) {
      for (let i = 0; i < n; i++)
        coupling[a * n + i] = product(divergence, a * n, 1, inverse, i * n, 1, n);
      for (let b = 0; b < m; b++)
        compliance[a * m + b] = product(coupling, a * n, 1, divergence, b * n, 1, n);
    }
    invertDefinite(compliance, m);
  }
}

/** The dot product of two rows or columns, each given by its start and its stride. */
function product(
  x: Float64Array,
  i: number,
  xStride: number,
  y: Float64Array,
  j: number,
  yStride: number,
  length: number,
): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += x[i + k * xStride] * y[j + k * yStride];
  return sum;
}
