import type { Pacer } from '../../core/pacer.ts';
import { LocalMass } from '../../elements/mass-matrix.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { CELLS_BETWEEN_PAUSES, type Form } from './condensed.ts';
import type { Model } from './model.ts';

/**
 * The block system of Sacco, Mauri and Guidoboni, equation 40, with nothing eliminated. Its unknowns
 * are q on each side, u on each cell, û on each face or on each side of an interface, the flux
 * multiplier 𝒥 on each side of an interface, and λ on each face of one.
 */
export async function threeField(model: Model, pacer: Pacer): Promise<Form> {
  const { mesh, fixed, transfer, supply, ratio, bank, outflow, loss, gain } = model;
  const { cellStart, cellFaces, cellCount } = mesh;
  const sides = cellFaces.length;
  let count = sides + cellCount;
  /** The unknown that all the cells of a face share: its û, or on an interface its λ. */
  const shared = Int32Array.from(fixed, (value) => (Number.isNaN(value) ? count++ : -1));
  const traceOf = cellFaces.map((face, side) => (bank[side] ? count++ : shared[face]));
  const firstMultiplier = count;
  const multiplierOf = cellFaces.map((_, side) => (bank[side] ? count++ : -1));

  const builder = new SparseBuilder(count);
  const load = new Float64Array(count);
  const mass = new LocalMass(mesh, model.tensor);
  for (let cell = 0; cell < cellCount; cell++) {
    if (cell % CELLS_BETWEEN_PAUSES === 0) await pacer.checkpoint();
    const first = cellStart[cell];
    const size = mass.compute(cell);
    const own = sides + cell;
    builder.add(own, own, loss[cell]);
    load[own] = gain[cell];
    for (let i = 0; i < size; i++) {
      const side = first + i;
      const trace = traceOf[side];
      // A q + N u + û = 0, with N = -A V - 1.
      let advective = 0;
      for (let j = 0; j < size; j++) {
        builder.add(side, first + j, mass.matrix[i * size + j]);
        advective += mass.matrix[i * size + j] * outflow[first + j];
      }
      builder.add(side, own, -advective - 1);
      builder.add(own, side, 1);
      if (trace < 0) load[side] = -fixed[cellFaces[side]];
      else {
        builder.add(side, trace, 1);
        builder.add(trace, side, 1);
      }
      if (!bank[side]) continue;
      // q = 𝒥, û = κ λ, and the face's 𝒥 sum to -σ |F|.
      const multiplier = multiplierOf[side];
      const lambda = shared[cellFaces[side]];
      builder.add(trace, multiplier, -1);
      builder.add(multiplier, trace, 1);
      builder.add(multiplier, lambda, -ratio[side]);
      builder.add(lambda, multiplier, 1);
    }
  }
  shared.forEach((row, face) => {
    if (row < 0) return;
    builder.add(row, row, -transfer[face]);
    load[row] = -supply[face];
  });
  return {
    matrix: builder.build(),
    load,
    blocks: [0, sides, firstMultiplier],
    recover: (x) => ({
      flux: x.slice(0, sides),
      value: x.slice(sides, sides + cellCount),
      trace: Float64Array.from(traceOf, (at, side) => (at < 0 ? fixed[cellFaces[side]] : x[at])),
    }),
  };
}
