import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';

/**
 * The linear function that the traces on a cell's sides define. Its gradient is Gauss's,
 * Σ λ_i |f_i| n_i / |cell|, so on a simplex it is the Crouzeix-Raviart function.
 */
export class LinearTrace {
  /** Of each side's trace, at the last point. They sum to one. */
  readonly weights = new Float64Array(MAX_CELL_FACES);
  count = 0;
  private readonly mesh: Mesh;
  private readonly gradients = new Float64Array(3 * MAX_CELL_FACES);
  /** The mean of the centres of the faces, where each trace has the same weight. */
  private readonly centre = new Float64Array(3);
  private readonly middle = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private cell = -1;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  /** At the point `points[at]`. */
  evaluate(cell: number, points: Float64Array, at: number): void {
    if (cell !== this.cell) this.moveTo(cell);
    const { weights, gradients, centre, count } = this;
    for (let k = 0; k < count; k++) {
      weights[k] = 1 / count;
      for (let i = 0; i < 3; i++) weights[k] += gradients[3 * k + i] * (points[at + i] - centre[i]);
    }
  }

  private moveTo(cell: number): void {
    const { mesh, gradients, centre, middle, normal } = this;
    const first = mesh.cellStart[cell];
    this.cell = cell;
    this.count = mesh.cellStart[cell + 1] - first;
    centre.fill(0);
    for (let k = 0; k < this.count; k++) {
      const face = mesh.cellFaces[first + k];
      faceCentre(mesh, face, middle);
      faceNormal(mesh, face, normal, cell);
      const scale = faceArea(mesh, face) / mesh.cellVolumes[cell];
      for (let i = 0; i < 3; i++) {
        centre[i] += middle[i] / this.count;
        gradients[3 * k + i] = scale * normal[i];
      }
    }
  }
}
