import { ConformingMatrices } from '../../elements/conforming-matrices.ts';
import type { Family } from '../../elements/family.ts';
import type { NodalElement } from '../../elements/lagrange.ts';
import { CellMetric } from '../../elements/metric.ts';
import { piola } from '../../elements/raviart-thomas.ts';
import type { Interior, Problem } from '../../problem/types.ts';
import { SourceLoad } from '../cellwise/loads.ts';
import type { CellEquations } from '../cellwise/system.ts';

/** Galerkin's equations for a nodal element. A link sees the cell's mean pressure. */
export class GalerkinCell implements CellEquations {
  readonly family: Family<NodalElement>;
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  readonly shares: Float64Array;
  readonly offset = 0;
  readonly resistance = 0;
  private readonly matrices: ConformingMatrices;
  private readonly source: SourceLoad;

  constructor(problem: Problem, family: Family<NodalElement>) {
    this.family = family;
    this.matrices = new ConformingMatrices(problem.mesh, problem.permeability, family);
    this.source = new SourceLoad(problem, family);
    this.load = this.source.load;
    this.shares = this.source.means;
    this.matrix = new Float64Array(this.load.length ** 2);
  }

  compute(cell: number): number {
    this.source.compute(cell);
    return this.matrices.stiffness(cell, this.matrix);
  }
}

/** p and -K grad p, from the rise at each point of each cell. Cell c's are at `width` × c. */
export function nodalInterior(
  { mesh, permeability }: Problem,
  family: Family<NodalElement>,
  rises: Float64Array,
  width: number,
): Interior {
  const metric = new CellMetric(mesh, permeability);
  const values = new Float64Array(3 * width);
  return {
    degree: family(mesh.cells.shapes[0]).degree,
    rise: (map, cell, local) => family(map.shape).basis.sum(rises, width * cell, local),
    velocity(map, cell, local, out) {
      const { basis } = family(map.shape);
      const { dimension } = map;
      metric.map.moveTo(cell);
      const volume = metric.map.differentiate(local[0], local[1], local[2]);
      metric.measure(cell, volume);
      metric.invert();
      basis.differentiate(local, values);
      out.fill(0);
      for (let l = 0; l < dimension; l++) {
        let slope = 0;
        for (let i = 0; i < basis.count; i++) slope += rises[width * cell + i] * values[3 * i + l];
        for (let k = 0; k < dimension; k++) out[k] -= metric.values[k * dimension + l] * slope;
      }
      piola(metric.map, volume, out);
    },
  };
}
