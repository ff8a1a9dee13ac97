import { CellMetric } from '../../../elements/metric.ts';
import { localState } from '../darcy/local-state.ts';
import type { DarcyRun } from '../darcy/solve.ts';
import { type RecoveryTables, rowTimes } from './tables.ts';

/** The primal solution on triangles that are the local problems' own, and the velocity it drives. */
export class BrokenPressure {
  readonly run: DarcyRun;
  readonly tables: RecoveryTables;
  /** Nodal values, `width` for each cell. */
  readonly values: Float64Array;
  readonly width: number;
  /** What leaves each cell through a well. */
  readonly leaks: Float64Array;
  /** Of the last cell that `moveTo` was given: the samples of -K grad p, taken back by Piola's map. */
  readonly raw: Float64Array;
  private readonly metric: CellMetric;
  private readonly resistivity = new Float64Array(4);

  constructor(run: DarcyRun, tables: RecoveryTables) {
    const { mesh, permeability } = run.problem;
    this.run = run;
    this.tables = tables;
    this.width = tables.means.length;
    this.values = new Float64Array(this.width * mesh.cellCount);
    this.leaks = new Float64Array(mesh.cellCount);
    this.raw = new Float64Array(tables.slopes.length);
    this.metric = new CellMetric(mesh, permeability);
    run.solution.skeleton.partition.cells.forEach(({ members }, macro) => {
      const {
        field,
        constant,
        leaks,
        tables: { space },
      } = localState(run, macro);
      members.forEach((cell, k) => {
        this.leaks[cell] = leaks[k];
        for (let i = 0; i < this.width; i++) {
          this.values[this.width * cell + i] = constant + field[space.dofs[this.width * k + i]];
        }
      });
    });
  }

  moveTo(cell: number): void {
    const { metric } = this;
    metric.map.moveTo(cell);
    metric.measure(cell, metric.map.differentiate(0, 0, 0));
    for (let k = 0; k < 4; k++) this.resistivity[k] = metric.values[k];
    metric.invert();
    this.drive(this.values, this.width * cell, this.raw);
  }

  /** The samples of -K grad of other nodal values, in the present cell. */
  drive(values: Float64Array, first: number, out: Float64Array): void {
    const { slopes } = this.tables;
    const conductivity = this.metric.values;
    for (let at = 0; at < slopes.length; at += 2) {
      let [x, y] = [0, 0];
      // The slopes sum to zero, so the level drops out before it can round anything.
      for (let i = 1; i < this.width; i++) {
        x += slopes[at][i] * (values[first + i] - values[first]);
        y += slopes[at + 1][i] * (values[first + i] - values[first]);
      }
      out[at] = -(conductivity[0] * x + conductivity[1] * y);
      out[at + 1] = -(conductivity[2] * x + conductivity[3] * y);
    }
  }

  /** ∫ v · K⁻¹ v over the present cell. */
  energy(samples: Float64Array): number {
    const { resistivity: c } = this;
    const { weights } = this.tables;
    let sum = 0;
    for (let q = 0; q < weights.length; q++) {
      const x = samples[2 * q];
      const y = samples[2 * q + 1];
      sum += weights[q] * (c[0] * x * x + 2 * c[1] * x * y + c[3] * y * y);
    }
    return sum;
  }

  mean(values: Float64Array, cell: number): number {
    return rowTimes(this.tables.means, values, this.width * cell);
  }
}
