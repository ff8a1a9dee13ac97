import { inverse, Matrix } from 'ml-matrix';
import { readTensor, slotOf } from '../../elements/tensor-field.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { MAX_CELL_NODES } from '../../mesh/shapes.ts';
import type { Average } from './average-names.ts';
import type { CellSolutions } from './cell-problems.ts';
import { symmetricPart, type Tensor } from './tensors.ts';

/** Means over part of a cell. Column j belongs to the solution p_j. */
export interface Means {
  /** G: the driving force -grad p_j, which is also k⁻¹ u_j. */
  readonly force: Matrix;
  /** U: the Darcy velocity u_j. */
  readonly flux: Matrix;
  /** E: the dissipation grad p_i · k grad p_j, which is also u_i · k⁻¹ u_j. */
  readonly dissipation: Matrix;
}

/** NaN if the solutions are not independent over the part. */
export function averaged({ force, flux, dissipation }: Means, average: Average): Tensor {
  if (average === 'flux-dissipation') {
    return symmetricPart(flux.mmul(inverseOrNaN(dissipation)).mmul(flux.transpose()));
  }
  const undo = inverseOrNaN(force);
  return symmetricPart(
    average === 'pressure-flux' ? flux.mmul(undo) : undo.transpose().mmul(dissipation).mmul(undo),
  );
}

function inverseOrNaN(matrix: Matrix): Matrix {
  try {
    return inverse(matrix);
  } catch {
    return Matrix.mul(matrix, NaN);
  }
}

/**
 * The means over each part; by default there is one, the whole cell. With a cell's matrix A and
 * the pressures p and positions x of its terminals, ∫ u = -xᵀA p and the dissipation is pᵀA p, for
 * nodal and mixed elements alike.
 */
export function meansOver(solutions: CellSolutions, partOf?: Int32Array, partCount = 1): Means[] {
  const { cell, network, correctors, level } = solutions;
  const { cellStart, terminals, points, positions } = network;
  const { dimension: d, cellCount, cellVolumes } = cell.mesh;
  const n = MAX_CELL_NODES;
  const volumes = new Float64Array(partCount);
  const [forces, fluxes, energies] = [0, 1, 2].map(() => new Float64Array(partCount * d * d));
  const [x, p, inflow] = [0, 1, 2].map(() => new Float64Array(d * n));
  const [matrix, k, resistivity] = [n * n, 6, 9].map((size) => new Float64Array(size));

  for (let index = 0; index < cellCount; index++) {
    const first = cellStart[index];
    const count = cellStart[index + 1] - first;
    network.cellMatrix(index, matrix);
    readTensor(cell.permeability, index, k);
    for (let j = 0; j < d; j++) {
      for (let i = 0; i < d; i++) resistivity[i * d + j] = k[slotOf(i, j)];
      // Rows of A sum to zero, so everything is measured from the first terminal.
      const { high, low } = correctors[j];
      const base = terminals[first];
      for (let a = 0; a < count; a++) {
        const own = terminals[first + a];
        const rise = (own < 0 ? level : high[own]) - (base < 0 ? level : high[base]);
        const rest = (own < 0 ? 0 : low[own]) - (base < 0 ? 0 : low[base]);
        x[j * n + a] = positions[3 * points[first + a] + j] - positions[3 * points[first] + j];
        p[j * n + a] = rise - x[j * n + a] + rest;
      }
      for (let a = 0; a < count; a++) inflow[j * n + a] = dot(matrix, a * count, p, j * n, count);
    }
    invertDefinite(resistivity, d);

    const part = partOf ? partOf[index] : 0;
    const at = part * d * d;
    volumes[part] += cellVolumes[index];
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        const flux = -dot(x, i * n, inflow, j * n, count);
        fluxes[at + i * d + j] += flux;
        energies[at + i * d + j] += dot(p, i * n, inflow, j * n, count);
        for (let m = 0; m < d; m++) forces[at + m * d + j] += resistivity[m * d + i] * flux;
      }
    }
  }

  return Array.from(volumes, (volume, part) => {
    const [force, flux, dissipation] = [forces, fluxes, energies].map((sums) =>
      Matrix.from1DArray(d, d, sums.subarray(part * d * d, (part + 1) * d * d)).div(volume),
    );
    return { force, flux, dissipation };
  });
}

function dot(u: Float64Array, i: number, v: Float64Array, j: number, count: number): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += u[i + k] * v[j + k];
  return sum;
}
