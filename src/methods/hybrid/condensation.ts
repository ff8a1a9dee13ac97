import { LocalMass } from '../../elements/mass-matrix.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { MAX_CELL_FACES, TRIANGLE } from '../../mesh/shapes.ts';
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
  private readonly problem: Pick<Problem, 'mesh' | 'permeability'>;
  private readonly edges = new Float64Array(9);

  constructor(problem: Pick<Problem, 'mesh' | 'permeability'>) {
    this.problem = problem;
    this.mass = new LocalMass(problem.mesh, problem.permeability);
  }

  /** Returns the number of faces. */
  compute(cell: number): number {
    const { matrix, shares } = this;
    const { mesh, permeability } = this.problem;
    if (permeability.components === 1 && mesh.cells.shapes[cell] === TRIANGLE)
      return this.isotropicTriangle(cell);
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

  /** In closed form from the edges e, since M is nearly singular if the triangle is flat. */
  private isotropicTriangle(cell: number): number {
    const { matrix, shares, edges: e } = this;
    const { coordinates, cells, cellVolumes } = this.problem.mesh;
    const first = cells.nodeStart[cell];
    for (let k = 0; k < 3; k++) {
      const from = 3 * cells.nodes[first + k];
      const to = 3 * cells.nodes[first + (k === 2 ? 0 : k + 1)];
      for (let i = 0; i < 3; i++) e[3 * k + i] = coordinates[to + i] - coordinates[from + i];
      shares[k] = 1 / 3;
    }
    const permeability = this.problem.permeability.values[cell];
    const scale = permeability / cellVolumes[cell];
    for (let a = 0; a < 9; a += 3) {
      for (let b = 0; b < 9; b += 3) {
        matrix[a + b / 3] = scale * (e[a] * e[b] + e[a + 1] * e[b + 1] + e[a + 2] * e[b + 2]);
      }
    }
    this.conductance = 144 * permeability * (permeability / (matrix[0] + matrix[4] + matrix[8]));
    return 3;
  }
}

/** All the links of one cell, as one. */
export interface MergedLink {
  conductance: number;
  pressure: number;
}

/** Finds the links of a cell, its storage in a time step included. The next call reuses the result. */
export function linksByCell({ links, step }: Problem): (cell: number) => MergedLink | undefined {
  const merged = new Map<number, MergedLink>();
  for (const { cell, conductance, pressure } of links) {
    const link = merged.get(cell) ?? {
      conductance: step?.conductances[cell] ?? 0,
      pressure: step?.previous[cell] ?? pressure,
    };
    link.conductance += conductance;
    link.pressure += (conductance / link.conductance) * (pressure - link.pressure);
    merged.set(cell, link);
  }
  const storage = { conductance: 0, pressure: 0 };
  return (cell) => {
    const link = merged.size > 0 ? merged.get(cell) : undefined;
    if (link || !step) return link;
    storage.conductance = step.conductances[cell];
    storage.pressure = step.previous[cell];
    return storage;
  };
}

/** The conductance of a link in series with its cell's own resistance 1/s. */
export function seriesConductance(link: MergedLink, cell: CondensedCell): number {
  return link.conductance / (1 + link.conductance / cell.conductance);
}
