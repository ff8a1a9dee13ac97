import { SIMPLICES } from '../../mesh/refine/simplices.ts';
import { FACE_PLANES } from '../../mesh/reference-cell.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { jetLength } from './jets.ts';

/** What a simplex needs to know of its mesh. */
export type SimplexMesh = Pick<Mesh, 'coordinates' | 'cells' | 'axes'>;

/**
 * One triangle or tetrahedron of a flat mesh, and its differential operators as weights on a jet.
 * Vectors have a component for each of the mesh's axes. One instance is moved from cell to cell.
 */
export class Simplex {
  readonly dimension: number;
  readonly shape: number;
  /** Its volume over that of the reference cell. */
  ratio = 0;
  volume = 0;
  diameter = 0;
  readonly identity: Float64Array;
  readonly derivatives: Float64Array[];
  readonly laplacian: Float64Array;
  /** Component a of the edge along reference axis r is at 3r + a. */
  readonly edges = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  private readonly mesh: SimplexMesh;
  private first = 0;

  constructor(mesh: SimplexMesh) {
    this.mesh = mesh;
    this.dimension = mesh.axes.length;
    this.shape = SIMPLICES[this.dimension];
    const operator = (): Float64Array => new Float64Array(jetLength(this.dimension));
    this.identity = operator().fill(1, 0, 1);
    this.derivatives = mesh.axes.map(operator);
    this.laplacian = operator();
  }

  moveTo(cell: number): void {
    const { coordinates: x, cells, axes } = this.mesh;
    const { dimension: d, edges: e, derivatives } = this;
    const first = (this.first = cells.nodeStart[cell]);
    let longest = 0;
    for (let r = 0; r < d; r++) {
      const tip = 3 * cells.nodes[first + r + 1];
      for (let a = 0; a < d; a++)
        e[3 * r + a] = x[tip + axes[a]] - x[3 * cells.nodes[first] + axes[a]];
      for (let s = -1; s < r; s++) {
        let squared = 0;
        for (let a = 0; a < d; a++) squared += (e[3 * r + a] - (s < 0 ? 0 : e[3 * s + a])) ** 2;
        longest = Math.max(longest, squared);
      }
    }
    const determinant =
      e[0] * cofactor(e, 0, 0) + e[1] * cofactor(e, 0, 1) + e[2] * cofactor(e, 0, 2);
    this.diameter = Math.sqrt(longest);
    this.ratio = Math.abs(determinant);
    this.volume = this.ratio * SHAPES[this.shape].volume;
    for (let r = 0, second = 1 + d; r < d; r++) {
      for (let a = 0; a < d; a++) derivatives[a][1 + r] = cofactor(e, r, a) / determinant;
      for (let s = 0; s <= r; s++, second++) {
        let metric = 0;
        for (let a = 0; a < d; a++) metric += derivatives[a][1 + r] * derivatives[a][1 + s];
        this.laplacian[second] = s === r ? metric : 2 * metric;
      }
    }
  }

  /** Writes x, y, z of the reference point from `local[from]` on, at `out[to]`. */
  position(local: ArrayLike<number>, from: number, out: Float64Array, to = 0): void {
    const { coordinates: x, cells, axes } = this.mesh;
    for (let i = 0; i < 3; i++) out[to + i] = x[3 * cells.nodes[this.first] + i];
    for (let r = 0; r < this.dimension; r++) {
      for (let a = 0; a < this.dimension; a++)
        out[to + axes[a]] += local[from + r] * this.edges[3 * r + a];
    }
  }

  /** Writes the reference coordinates of a point x, y, z. */
  locate(point: ArrayLike<number>, local: Float64Array): void {
    const { coordinates: x, cells, axes } = this.mesh;
    local.fill(0);
    for (let a = 0; a < this.dimension; a++) {
      const offset = point[axes[a]] - x[3 * cells.nodes[this.first] + axes[a]];
      for (let r = 0; r < this.dimension; r++) local[r] += this.derivatives[a][1 + r] * offset;
    }
  }

  /** Writes the outward unit normal of one of its faces, and returns the face's area. */
  normal(face: number, out: Float64Array): number {
    const { dimension: d, derivatives } = this;
    let squared = 0;
    for (let a = 0; a < d; a++) {
      out[a] = 0;
      for (let r = 0; r < d; r++)
        out[a] += FACE_PLANES[this.shape][4 * face + r] * derivatives[a][1 + r];
      squared += out[a] ** 2;
    }
    // That is the gradient of a barycentric coordinate, whose length is one over the height.
    const steepness = Math.sqrt(squared);
    for (let a = 0; a < d; a++) out[a] /= steepness;
    return d * this.volume * steepness;
  }
}

function cofactor(m: Float64Array, row: number, column: number): number {
  const r1 = 3 * ((row + 1) % 3);
  const r2 = 3 * ((row + 2) % 3);
  const c1 = (column + 1) % 3;
  const c2 = (column + 2) % 3;
  return m[r1 + c1] * m[r2 + c2] - m[r1 + c2] * m[r2 + c1];
}
