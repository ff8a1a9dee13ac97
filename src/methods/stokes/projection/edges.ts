import { localFace } from '../../../mesh/faces.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import { FACE_CENTRES } from '../../../elements/face-rule.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { type Pair, pairWidth } from '../element.ts';
import type { Fluid } from '../fluid.ts';
import type { Flow } from '../flow.ts';
import { Simplex } from '../simplex.ts';

/** Component a of the gradient of the barycentric coordinate of a triangle's corner. */
export function slope({ derivatives }: Simplex, corner: number, a: number): number {
  return corner === 0 ? -derivatives[a][1] - derivatives[a][2] : derivatives[a][corner];
}

/** j, the mean jump of ν ∂u/∂n + p n on an inner edge: the sum of both sides, each with its own n. */
export class EdgeJump {
  readonly cells = new Int32Array(2);
  /** Which of each cell's edges it is. */
  readonly locals = new Int32Array(2);
  length = 0;
  /** α h / (12 ν): the mean of the edge's bubble is this times j. */
  weight = 0;
  /** Out of the first cell. */
  readonly normal = new Float64Array(2);
  /** For each component of j, its weights on the unknowns of the first cell and then the second. */
  readonly rows: readonly Float64Array[];
  private readonly simplex: Simplex;
  private readonly mesh: Mesh;
  private readonly fluid: Fluid;
  private readonly alpha: number;
  private readonly width: number;
  /** The mean of each pressure function on each edge. */
  private readonly means: Float64Array[];

  constructor(mesh: Mesh, fluid: Fluid, pair: Pair, alpha: number) {
    this.mesh = mesh;
    this.fluid = fluid;
    this.alpha = alpha;
    this.simplex = new Simplex(mesh);
    this.width = pairWidth(pair, 2);
    this.rows = [0, 1].map(() => new Float64Array(2 * this.width));
    this.means = FACE_CENTRES[TRIANGLE].map((centre) => {
      const values = new Float64Array(pair.pressure.basis.count);
      pair.pressure.basis.evaluate(centre, values);
      return values;
    });
  }

  /** False on the boundary, which has no jump. */
  moveTo(face: number): boolean {
    const { mesh, simplex, normal, rows, width } = this;
    const { viscosity, leastViscosity } = this.fluid;
    if (mesh.faceStart[face + 1] - mesh.faceStart[face] < 2) return false;
    for (let side = 1; side >= 0; side--) {
      const cell = (this.cells[side] = mesh.faceCells[mesh.faceStart[face] + side]);
      const local = (this.locals[side] = localFace(mesh, cell, face));
      simplex.moveTo(cell);
      this.length = simplex.normal(local, normal);
      for (let a = 0; a < 2; a++) {
        let k = side * width;
        for (let b = 0; b < 2; b++) {
          for (let i = 0; i < 3; i++) {
            const across = slope(simplex, i, 0) * normal[0] + slope(simplex, i, 1) * normal[1];
            const transposed =
              (viscosity[cell] - leastViscosity) * slope(simplex, i, a) * normal[b];
            rows[a][k++] = (a === b ? viscosity[cell] * across : 0) + transposed;
          }
        }
        for (const mean of this.means[local]) rows[a][k++] = mean * normal[a];
      }
    }
    this.weight =
      (this.alpha * this.length) / (6 * (viscosity[this.cells[0]] + viscosity[this.cells[1]]));
    return true;
  }

  /** Component a of j for a flow. */
  of({ values }: Flow, a: number): number {
    const { width, cells, rows } = this;
    let jump = 0;
    for (let k = 0; k < width; k++) {
      jump +=
        rows[a][k] * values[width * cells[0] + k] +
        rows[a][width + k] * values[width * cells[1] + k];
    }
    return jump;
  }
}
