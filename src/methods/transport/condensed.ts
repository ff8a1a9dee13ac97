// Static condensation: Sacco, Mauri and Guidoboni, equations 41 to 52.
import { InputError } from '../../core/errors.ts';
import type { Pacer } from '../../core/pacer.ts';
import { LocalMass } from '../../elements/mass-matrix.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import type { BlockSystem } from '../../linalg/direct/refine-blocks.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import type { Model, State } from './model.ts';

/** A pivot below this share of its diffusive part has cancelled. */
const LOST_PIVOT = 1e-10;
export const CELLS_BETWEEN_PAUSES = 4096;

/** One form of the equations, and the way back from its unknowns. */
export interface Form extends BlockSystem {
  recover(x: Float64Array): State;
}

/** One cell at a time: q = (V + a) u - B û and M u = gain + a·û, with B = A⁻¹ and a = B 1. */
class EliminatedCell {
  /** B, row by row. */
  readonly inverse: Float64Array;
  readonly rowSums = new Float64Array(MAX_CELL_FACES);
  /** M. */
  pivot = 0;
  private readonly mass: LocalMass;
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
    this.mass = new LocalMass(model.mesh, model.tensor);
    this.inverse = this.mass.matrix;
  }

  /** Returns the number of its faces. */
  moveTo(cell: number): number {
    const { inverse, rowSums } = this;
    const { mesh, outflow, loss } = this.model;
    const size = this.mass.compute(cell);
    invertDefinite(inverse, size);
    let diffusive = 0;
    let rest = loss[cell];
    for (let i = 0; i < size; i++) {
      rowSums[i] = 0;
      for (let j = 0; j < size; j++) rowSums[i] += inverse[i * size + j];
      diffusive += rowSums[i];
      rest += outflow[mesh.cellStart[cell] + i];
    }
    this.pivot = diffusive + rest;
    if (Math.abs(this.pivot) <= LOST_PIVOT * diffusive) {
      throw new InputError(
        `coefficients.velocity: in ${describeCell(mesh, cell)} the flow converges just as fast as ` +
          'diffusion and decay empty the cell, so its value cannot be eliminated. Use the method ' +
          '"three-field", a stabilisation or a finer mesh.',
      );
    }
    return size;
  }
}

/** One unknown and one balance for each face. κ scales the columns of side 2, and not its rows. */
export async function condensed(model: Model, pacer: Pacer): Promise<Form> {
  const { mesh, fixed, transfer, supply, ratio, outflow, gain } = model;
  const { cellStart, cellFaces } = mesh;
  let count = 0;
  const unknownOf = Int32Array.from(fixed, (value) => (Number.isNaN(value) ? count++ : -1));
  const builder = new SparseBuilder(count);
  const load = new Float64Array(count);
  unknownOf.forEach((row, face) => {
    if (row < 0) return;
    builder.add(row, row, transfer[face]);
    load[row] = supply[face];
  });
  const local = new EliminatedCell(model);
  const { inverse, rowSums } = local;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (cell % CELLS_BETWEEN_PAUSES === 0) await pacer.checkpoint();
    const first = cellStart[cell];
    const size = local.moveTo(cell);
    for (let i = 0; i < size; i++) {
      const row = unknownOf[cellFaces[first + i]];
      if (row < 0) continue;
      const share = (outflow[first + i] + rowSums[i]) / local.pivot;
      load[row] += share * gain[cell];
      for (let j = 0; j < size; j++) {
        const face = cellFaces[first + j];
        const entry = (inverse[i * size + j] - share * rowSums[j]) * ratio[first + j];
        if (unknownOf[face] < 0) load[row] -= entry * fixed[face];
        else builder.add(row, unknownOf[face], entry);
      }
    }
  }

  function recover(x: Float64Array): State {
    const trace = ratio.map((factor, side) => {
      const face = cellFaces[side];
      return factor * (unknownOf[face] < 0 ? fixed[face] : x[unknownOf[face]]);
    });
    const value = new Float64Array(mesh.cellCount);
    const flux = new Float64Array(trace.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const first = cellStart[cell];
      const size = local.moveTo(cell);
      let sum = gain[cell];
      for (let j = 0; j < size; j++) sum += rowSums[j] * trace[first + j];
      const u = (value[cell] = sum / local.pivot);
      for (let i = 0; i < size; i++) {
        let q = outflow[first + i] * u;
        for (let j = 0; j < size; j++) q += inverse[i * size + j] * (u - trace[first + j]);
        flux[first + i] = q;
      }
    }
    return { value, trace, flux };
  }

  return { matrix: builder.build(), load, blocks: [0], recover };
}
