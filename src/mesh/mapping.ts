import { HEXAHEDRON, MAX_CELL_NODES, PRISM, QUADRILATERAL, SHAPES } from './shapes.ts';
import type { MeshSource } from './types.ts';

/** A cell counts as affine when its nodes are this close, relative to its edges, to being so. */
const AFFINE_TOLERANCE = 1e-13;

/**
 * The map from the reference cell to one cell of a mesh:
 * x(ξ, η, ζ) = c₀ + c₁ξ + c₂η + c₃ζ + c₄ξη + c₅ηζ + c₆ξζ + c₇ξηζ.
 * One instance is moved from cell to cell, so that loops allocate nothing.
 */
export class CellMap {
  shape = 0;
  dimension = 0;
  /** Whether the Jacobian is the same throughout the cell. */
  affine = true;
  /** Column k of the Jacobian is at 3k. Valid after `moveTo`, at the point last `differentiate`d. */
  readonly jacobian = new Float64Array(9);
  /** c₀ to c₇, three components each. */
  private readonly terms = new Float64Array(3 * MAX_CELL_NODES);
  private readonly source: MeshSource;

  constructor(source: MeshSource) {
    this.source = source;
  }

  moveTo(cell: number): void {
    const { coordinates, cells } = this.source;
    const { nodes } = cells;
    const { terms, jacobian } = this;
    const shape = cells.shapes[cell];
    const first = cells.nodeStart[cell];
    const { axisNodes, dimension } = SHAPES[shape];
    this.shape = shape;
    this.dimension = dimension;

    for (let i = 0; i < 3; i++) {
      const origin = coordinates[3 * nodes[first] + i];
      terms[i] = origin;
      for (let k = 0; k < 3; k++) {
        const edge = k < dimension ? coordinates[3 * nodes[first + axisNodes[k]] + i] - origin : 0;
        terms[3 + 3 * k + i] = jacobian[3 * k + i] = edge;
      }
    }
    this.affine = true;
    if (shape === QUADRILATERAL || shape === PRISM || shape === HEXAHEDRON) this.readWarp(first);
  }

  /** Sets c₄ to c₇, each the amount by which a face fails to be a parallelogram. */
  private readWarp(first: number): void {
    const { terms, shape } = this;
    for (let i = 0; i < 3; i++) {
      const bottom = shape === PRISM ? 0 : this.twist(first, i, 0, 1, 2, 3);
      terms[12 + i] = bottom;
      if (shape === HEXAHEDRON) {
        terms[15 + i] = this.twist(first, i, 0, 3, 7, 4);
        terms[18 + i] = this.twist(first, i, 0, 1, 5, 4);
        terms[21 + i] = this.twist(first, i, 4, 5, 6, 7) - bottom;
      } else {
        terms[15 + i] = shape === PRISM ? this.twist(first, i, 0, 2, 5, 3) : 0;
        terms[18 + i] = shape === PRISM ? this.twist(first, i, 0, 1, 4, 3) : 0;
        terms[21 + i] = 0;
      }
      const size = Math.abs(terms[3 + i]) + Math.abs(terms[6 + i]) + Math.abs(terms[9 + i]);
      for (let k = 12 + i; k < 24; k += 3) {
        if (Math.abs(terms[k]) > AFFINE_TOLERANCE * size) this.affine = false;
      }
    }
  }

  private twist(first: number, axis: number, a: number, b: number, c: number, d: number): number {
    const { coordinates: x, cells } = this.source;
    const { nodes } = cells;
    const near = x[3 * nodes[first + b] + axis] - x[3 * nodes[first + a] + axis];
    return x[3 * nodes[first + c] + axis] - x[3 * nodes[first + d] + axis] - near;
  }

  /** The image of a reference point. */
  position(xi: number, eta: number, zeta: number, out: Float64Array): void {
    const c = this.terms;
    for (let i = 0; i < 3; i++) {
      out[i] = c[i] + c[3 + i] * xi + c[6 + i] * eta + c[9 + i] * zeta;
      if (this.affine) continue;
      out[i] +=
        (c[12 + i] + c[21 + i] * zeta) * xi * eta + (c[15 + i] * eta + c[18 + i] * xi) * zeta;
    }
  }

  /** Updates `jacobian`, and returns the ratio of volumes there: signed in three dimensions. */
  differentiate(xi: number, eta: number, zeta: number): number {
    const { terms: c, jacobian: j } = this;
    if (!this.affine) {
      for (let i = 0; i < 3; i++) {
        j[i] = c[3 + i] + c[12 + i] * eta + (c[18 + i] + c[21 + i] * eta) * zeta;
        j[3 + i] = c[6 + i] + c[12 + i] * xi + (c[15 + i] + c[21 + i] * xi) * zeta;
        j[6 + i] = c[9 + i] + c[15 + i] * eta + (c[18 + i] + c[21 + i] * eta) * xi;
      }
    }
    if (this.dimension === 1) return Math.sqrt(j[0] * j[0] + j[1] * j[1] + j[2] * j[2]);
    const nx = j[1] * j[5] - j[2] * j[4];
    const ny = j[2] * j[3] - j[0] * j[5];
    const nz = j[0] * j[4] - j[1] * j[3];
    if (this.dimension === 2) return Math.sqrt(nx * nx + ny * ny + nz * nz);
    return nx * j[6] + ny * j[7] + nz * j[8];
  }
}
