import type { CellMap } from '../mesh/mapping.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import { MAX_CELL_FACES, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import type { Mesh } from '../mesh/types.ts';
import { CellMetric } from './metric.ts';
import { RT0_BASES } from './raviart-thomas.ts';
import type { TensorField } from './tensor-field.ts';

/** Gauss points along each axis. Exact on affine cells; on others the integrand is rational. */
const QUADRATURE_ORDER = 3;

/**
 * The RT0 mass matrix of one cell at a time, M_ij = ∫ v_i · K⁻¹ v_j, for outward fluxes. It is a
 * resistance: M U is the drop in pressure from the cell to each of its faces.
 *
 * On the reference cell the integrand is v̂_iᵀ C v̂_j with the metric C = Jᵀ K⁻¹ J / det J
 * (Kaasschieter, thesis, part IV, equations 8.2 to 8.5).
 */
export class LocalMass {
  /** The matrix of the last cell computed, row by row. */
  readonly matrix = new Float64Array(MAX_CELL_FACES ** 2);
  private readonly mesh: Mesh;
  private readonly map: CellMap;
  private readonly permeability: TensorField;
  private readonly metric: CellMetric;
  private readonly sides = new Float64Array(3);
  private readonly basis = new Float64Array(3 * MAX_CELL_FACES);

  constructor(mesh: Mesh, permeability: TensorField) {
    this.mesh = mesh;
    this.metric = new CellMetric(mesh, permeability);
    this.map = this.metric.map;
    this.permeability = permeability;
  }

  /** Fills `matrix`, and returns its size. */
  compute(cell: number): number {
    const { map, matrix } = this;
    const metric = this.metric.values;
    if (this.permeability.components === 1 && this.mesh.cells.shapes[cell] === TRIANGLE) {
      isotropicSides(this.mesh, cell, this.permeability.values[cell], this.sides, 0);
      triangleMass(this.sides, 0, matrix);
      return 3;
    }
    map.moveTo(cell);
    const { dimension, shape } = map;
    const size = SHAPES[shape].faces.length;
    if (map.affine) {
      this.metric.measure(cell, map.differentiate(0, 0, 0));
      const moments = REFERENCE_MOMENTS[shape];
      const terms = dimension * dimension;
      for (let i = 0, at = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let term = 0; term < terms; term++) sum += metric[term] * moments[at++];
          matrix[i * size + j] = matrix[j * size + i] = sum;
        }
      }
    } else {
      this.integrate(cell, size);
    }
    return size;
  }

  private integrate(cell: number, size: number): void {
    const { map, matrix, basis } = this;
    const metric = this.metric.values;
    const { dimension } = map;
    const rule = quadratureRule(map.shape, QUADRATURE_ORDER);
    matrix.fill(0);
    for (let q = 0; q < rule.length; q += 4) {
      this.metric.measure(cell, map.differentiate(rule[q], rule[q + 1], rule[q + 2]));
      evaluateBasis(map.shape, rule, q, basis);
      for (let i = 0; i < size; i++) {
        for (let l = 0; l < dimension; l++) {
          let weighted = 0;
          for (let k = 0; k < dimension; k++)
            weighted += basis[3 * i + k] * metric[k * dimension + l];
          weighted *= rule[q + 3];
          for (let j = 0; j <= i; j++) matrix[i * size + j] += weighted * basis[3 * j + l];
        }
      }
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
    }
  }
}

/**
 * Three numbers make a triangle's matrix: e = tᵀ K⁻¹ t / (48 area) for each side t. This writes them
 * for a scalar K.
 */
export function isotropicSides(
  mesh: Mesh,
  cell: number,
  k: number,
  out: Float64Array,
  at: number,
): void {
  const { coordinates: x, cells, cellVolumes } = mesh;
  const first = cells.nodeStart[cell];
  const scale = 1 / (48 * cellVolumes[cell] * k);
  const a = 3 * cells.nodes[first];
  const b = 3 * cells.nodes[first + 1];
  const c = 3 * cells.nodes[first + 2];
  out[at] = scale * squaredDistance(x, a, b);
  out[at + 1] = scale * squaredDistance(x, b, c);
  out[at + 2] = scale * squaredDistance(x, c, a);
}

/** The same three numbers, from the matrix. */
export function sidesOfMass(matrix: Float64Array, out: Float64Array, at: number): void {
  const share = 0.6 * (matrix[0] + matrix[4] + matrix[8]);
  for (let side = 0; side < 3; side++) out[at + side] = (share - matrix[4 * side]) / 4;
}

export function triangleMass(sides: Float64Array, at: number, matrix: Float64Array): void {
  const e0 = sides[at];
  const e1 = sides[at + 1];
  const e2 = sides[at + 2];
  matrix[0] = 3 * (e1 + e2) - e0;
  matrix[4] = 3 * (e2 + e0) - e1;
  matrix[8] = 3 * (e0 + e1) - e2;
  matrix[1] = matrix[3] = e0 + e1 - 3 * e2;
  matrix[5] = matrix[7] = e1 + e2 - 3 * e0;
  matrix[2] = matrix[6] = e2 + e0 - 3 * e1;
}

function squaredDistance(x: Float64Array, a: number, b: number): number {
  const dx = x[a] - x[b];
  const dy = x[a + 1] - x[b + 1];
  const dz = x[a + 2] - x[b + 2];
  return dx * dx + dy * dy + dz * dz;
}

/** Writes each reference basis function, three components apiece, at the point `rule[q]`. */
function evaluateBasis(shape: number, rule: Float64Array, q: number, out: Float64Array): void {
  const rows = RT0_BASES[shape];
  for (let i = 0; 6 * i < rows.length; i++) {
    for (let k = 0; k < 3; k++)
      out[3 * i + k] = rows[6 * i + k] + rows[6 * i + 3 + k] * rule[q + k];
  }
}

/** For each shape: ∫ (v̂_i)_k (v̂_j)_l over the reference cell, by i, then j ≤ i, then k, then l. */
const REFERENCE_MOMENTS = SHAPES.map(({ faces, dimension }, shape) => {
  const rule = quadratureRule(shape, QUADRATURE_ORDER);
  const basis = new Float64Array(3 * MAX_CELL_FACES);
  const moments = new Float64Array(((faces.length * (faces.length + 1)) / 2) * dimension ** 2);
  for (let q = 0; q < rule.length; q += 4) {
    evaluateBasis(shape, rule, q, basis);
    for (let i = 0, at = 0; i < faces.length; i++) {
      for (let j = 0; j <= i; j++) {
        for (let k = 0; k < dimension; k++) {
          for (let l = 0; l < dimension; l++) {
            moments[at++] += rule[q + 3] * basis[3 * i + k] * basis[3 * j + l];
          }
        }
      }
    }
  }
  return moments;
});
