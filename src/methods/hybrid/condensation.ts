import { LocalMass } from '../../elements/mass-matrix.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import type { Problem } from '../../problem/types.ts';

/**
 * One cell with its fluxes and pressure eliminated in favour of the pressures λ on its faces.
 * With W = M⁻¹, w = W 1 and s = 1ᵀw, a net supply F gives
 *
 *     p = (wᵀλ + F) / s,    U = -(W - w wᵀ/s) λ + (w/s) F
 *
 * (Kaasschieter, thesis, part IV, equations 7.11 to 7.17).
 */
export class CondensedCell {
  /** W - w wᵀ/s, row by row. Its rows sum to zero. */
  readonly matrix = new Float64Array(MAX_CELL_FACES ** 2);
  /** w/s, which sums to one. */
  readonly shares = new Float64Array(MAX_CELL_FACES);
  /** s. */
  conductance = 0;
  private readonly mass: LocalMass;

  constructor({ mesh, permeability }: Problem) {
    this.mass = new LocalMass(mesh, permeability);
  }

  /** Returns the number of faces. */
  compute(cell: number): number {
    const { matrix, shares } = this;
    const size = this.mass.compute(cell);
    const inverse = this.mass.matrix;
    invertDefinite(inverse, size);
    let total = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += inverse[i * size + j];
      shares[i] = sum;
      total += sum;
    }
    for (let i = 0; i < size; i++) shares[i] /= total;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = inverse[i * size + j] - total * shares[i] * shares[j];
        matrix[i * size + j] = matrix[j * size + i] = entry;
      }
    }
    this.conductance = total;
    return size;
  }
}

/** All the links of one cell, as one. */
export interface MergedLink {
  conductance: number;
  pressure: number;
}

export function linksByCell({ links }: Problem): Map<number, MergedLink> {
  const merged = new Map<number, MergedLink>();
  for (const { cell, conductance, pressure } of links) {
    const link = merged.get(cell) ?? { conductance: 0, pressure };
    link.conductance += conductance;
    link.pressure += (conductance / link.conductance) * (pressure - link.pressure);
    merged.set(cell, link);
  }
  return merged;
}

/** The conductance of a link in series with its cell's own resistance 1/s. */
export function seriesConductance(link: MergedLink, cell: CondensedCell): number {
  return link.conductance / (1 + link.conductance / cell.conductance);
}
