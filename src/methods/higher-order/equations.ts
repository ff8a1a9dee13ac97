import { byShape, type Family, largestOver } from '../../elements/family.ts';
import type { HdivElement } from '../../elements/hdiv.ts';
import { CellMetric } from '../../elements/metric.ts';
import type { Problem } from '../../problem/types.ts';
import { SourceLoad } from '../cellwise/loads.ts';
import type { CellState } from '../cellwise/recovery.ts';
import type { CellEquations } from '../cellwise/system.ts';
import { type Elimination, Eliminations, product } from './elimination.ts';

/**
 * A mixed cell with its velocity U and pressure p eliminated in favour of its terminals' λ.
 * With M U = Bᵀp - E λ and B U = F, where E picks the functions on faces, and with W = M⁻¹,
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

  private readonly metric: CellMetric;
  private readonly source: SourceLoad;
  private readonly eliminations: Family<Eliminations>;
  /** Of a cell like the present one, which conducts `scale` times better. */
  private similar!: Elimination;
  private scale = 1;
  /** The pressure's response to the source, and to an even unit supply. */
  private readonly toSource: Float64Array;
  private readonly toSupply: Float64Array;

  constructor(problem: Problem, family: Family<HdivElement>) {
    const { shapes } = problem.mesh.cells;
    this.family = family;
    this.metric = new CellMetric(problem.mesh, problem.permeability);
    this.source = new SourceLoad(problem, (shape) => family(shape).pressure);
    this.eliminations = byShape((shape) => Eliminations.of(shape, family(shape)));
    const terminals = largestOver(shapes, (shape) => family(shape).points.length);
    this.velocityWidth = largestOver(shapes, (shape) => family(shape).count);
    const m = (this.pressureWidth = this.source.load.length);
    this.matrix = new Float64Array(terminals * terminals);
    this.load = new Float64Array(terminals);
    this.shares = new Float64Array(terminals);
    this.toSource = new Float64Array(m);
    this.toSupply = new Float64Array(m);
  }

  compute(cell: number): number {
    const { metric, toSource, toSupply } = this;
    metric.map.moveTo(cell);
    const eliminations = this.eliminations(metric.map.shape);
    const { compliance, toTerminals, matrix } = (this.similar = eliminations.at(metric, cell));
    const scale = (this.scale = eliminations.scale);
    this.source.compute(cell);
    const { load, means } = this.source;
    const element = this.family(metric.map.shape);
    const m = element.pressure.basis.count;
    const count = element.points.length;
    for (let a = 0; a < m; a++) {
      toSource[a] = product(compliance, a * m, 1, load, 0, 1, m) / scale;
      toSupply[a] = product(compliance, a * m, 1, means, 0, 1, m) / scale;
    }
    this.offset = product(means, 0, 1, toSource, 0, 1, m);
    this.resistance = product(means, 0, 1, toSupply, 0, 1, m);
    for (let i = 0; i < count; i++) {
      this.load[i] = product(toTerminals, i, count, load, 0, 1, m);
      this.shares[i] = product(toTerminals, i, count, means, 0, 1, m);
    }
    for (let k = 0; k < count * count; k++) this.matrix[k] = scale * matrix[k];
    return count;
  }

  /** Writes U, and p less its mean, of the cell last computed, at that cell's place in each array. */
  expand(
    cell: number,
    { rises, leak }: Pick<CellState, 'rises' | 'leak'>,
    velocities: Float64Array,
    pressures: Float64Array,
  ): void {
    const { inverse, coupling, toTerminals } = this.similar;
    const { toSource, toSupply, scale } = this;
    const element = this.family(this.metric.map.shape);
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
        scale *
        (product(coupling, i, n, pressures, first, 1, m) -
          product(inverse, i * n, 1, rises, 0, 1, count));
    }
  }
}
