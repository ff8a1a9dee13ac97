import { invertDefinite } from '../linalg/dense.ts';
import { CellMap } from '../mesh/mapping.ts';
import type { Mesh } from '../mesh/types.ts';
import { readTensor, type TensorField } from './tensor-field.ts';

/**
 * Shape and permeability as the reference cell sees them: C = Jᵀ K⁻¹ J / det J. With the Piola map,
 * Darcy's law there reads C û = -grad p.
 */
export class CellMetric {
  /** Move it to the cell first. */
  readonly map: CellMap;
  /** Row by row, as many numbers a row as the cell has dimensions. */
  readonly values = new Float64Array(9);
  private readonly permeability: TensorField;
  private readonly tensor = new Float64Array(6);
  /** An orthonormal frame of the cell's own space, and J and K⁻¹ in it. */
  private readonly frame = new Float64Array(9);
  private readonly edges = new Float64Array(9);
  private readonly resistivity = new Float64Array(9);
  private readonly alignedAxes: readonly number[] | undefined;

  constructor(mesh: Mesh, permeability: TensorField) {
    this.map = new CellMap(mesh);
    this.permeability = permeability;
    this.alignedAxes = mesh.axes.length === mesh.dimension ? mesh.axes : undefined;
    this.alignedAxes?.forEach((axis, k) => (this.frame[3 * k + axis] = 1));
  }

  /** Turns C into C⁻¹, the conductivity of the reference cell. */
  invert(): void {
    invertDefinite(this.values, this.map.dimension);
  }

  /** Sets C from the map's current Jacobian. */
  measure(cell: number, volumeRatio: number): void {
    const { values: metric, permeability, edges, resistivity, frame } = this;
    const { jacobian, dimension: d } = this.map;
    if (permeability.components === 1) {
      const scale = 1 / (permeability.values[cell] * volumeRatio);
      for (let k = 0; k < d; k++) {
        for (let l = 0; l <= k; l++) {
          metric[k * d + l] = metric[l * d + k] = scale * dot3(jacobian, k, jacobian, l);
        }
      }
      return;
    }

    if (!this.alignedAxes) orthonormalise(jacobian, d, frame);
    readTensor(permeability, cell, this.tensor);
    for (let k = 0; k < d; k++) {
      for (let l = 0; l < d; l++) {
        resistivity[k * d + l] = quadraticForm(this.tensor, frame, k, l);
        edges[k * d + l] = dot3(jacobian, k, frame, l);
      }
    }
    invertDefinite(resistivity, d);
    for (let k = 0; k < d; k++) {
      for (let l = 0; l <= k; l++) {
        let sum = 0;
        for (let a = 0; a < d; a++) {
          for (let b = 0; b < d; b++)
            sum += edges[k * d + a] * resistivity[a * d + b] * edges[l * d + b];
        }
        metric[k * d + l] = metric[l * d + k] = sum / volumeRatio;
      }
    }
  }
}

/** Vector k of `u` times vector l of `v`. */
function dot3(u: Float64Array, k: number, v: Float64Array, l: number): number {
  return u[3 * k] * v[3 * l] + u[3 * k + 1] * v[3 * l + 1] + u[3 * k + 2] * v[3 * l + 2];
}

/** Vector k of `frame` times the tensor times vector l. */
function quadraticForm(t: Float64Array, frame: Float64Array, k: number, l: number): number {
  const x = frame[3 * l];
  const y = frame[3 * l + 1];
  const z = frame[3 * l + 2];
  return (
    frame[3 * k] * (t[0] * x + t[3] * y + t[5] * z) +
    frame[3 * k + 1] * (t[3] * x + t[1] * y + t[4] * z) +
    frame[3 * k + 2] * (t[5] * x + t[4] * y + t[2] * z)
  );
}

/** Gram-Schmidt on the first `count` vectors. */
function orthonormalise(vectors: Float64Array, count: number, frame: Float64Array): void {
  frame.set(vectors);
  for (let k = 0; k < count; k++) {
    for (let l = 0; l < k; l++) {
      const overlap = dot3(frame, k, frame, l);
      for (let i = 0; i < 3; i++) frame[3 * k + i] -= overlap * frame[3 * l + i];
    }
    const length = Math.sqrt(dot3(frame, k, frame, k));
    for (let i = 0; i < 3; i++) frame[3 * k + i] /= length;
  }
}
