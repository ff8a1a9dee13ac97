import { faceRule } from '../../elements/face-rule.ts';
import { byShape, type Family } from '../../elements/family.ts';
import type { NodalElement } from '../../elements/lagrange.ts';
import { dot } from '../../linalg/vector.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import type { Problem } from '../../problem/types.ts';
import type { CellState } from '../cellwise/recovery.ts';
import { CondensedCell } from '../hybrid/condensation.ts';

/**
 * One flux for each face from a continuous pressure (Kaasschieter, thesis, part IV, section 10).
 * Its mean on each face stands in for the multiplier of hybridised RT0; each cell recovers its
 * fluxes from those; and the two sides of a face are averaged.
 */
export class FluxRepair {
  readonly flux: Float64Array;
  private readonly problem: Problem;
  private readonly condensed: CondensedCell;
  private readonly multipliers = new Float64Array(MAX_CELL_FACES);
  private readonly faceMeans: Family<Float64Array[]>;

  constructor(problem: Problem, family: Family<NodalElement>) {
    this.flux = new Float64Array(problem.mesh.faceCount);
    this.problem = problem;
    this.condensed = new CondensedCell(problem);
    this.faceMeans = faceMeans(family);
  }

  add(cell: number, { rises, leak }: CellState): void {
    const { mesh, sources } = this.problem;
    const { condensed, multipliers } = this;
    const count = condensed.compute(cell);
    const means = this.faceMeans(mesh.cells.shapes[cell]);
    for (let i = 0; i < count; i++) multipliers[i] = dot(means[i], rises);
    for (let i = 0, side = mesh.cellStart[cell]; i < count; i++, side++) {
      let outflow = condensed.shares[i] * (sources[cell] - leak);
      for (let j = 0; j < count; j++) outflow -= condensed.matrix[i * count + j] * multipliers[j];
      const face = mesh.cellFaces[side];
      const sides = mesh.faceStart[face + 1] - mesh.faceStart[face];
      this.flux[face] += (mesh.faceSign[side] * outflow) / sides;
    }
  }
}

/** The mean of each function over each reference face. */
export function faceMeans(family: Family<NodalElement>): Family<Float64Array[]> {
  return byShape((shape) => {
    const { basis, degree, onFace } = family(shape);
    const values = new Float64Array(basis.count);
    return onFace.map((_, face) => {
      const { points, weights } = faceRule(shape, face, degree + 1);
      return points.reduce((means, point, q) => {
        basis.evaluate(point, values);
        return means.map((mean, i) => mean + weights[q] * values[i]);
      }, new Float64Array(basis.count));
    });
  });
}
