import { FACE_CENTRES } from '../../elements/face-rule.ts';
import { byShape } from '../../elements/family.ts';
import { TENSOR_SLOTS } from '../../elements/tensor-field.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { FieldSampler } from '../../problem/field-sampler.ts';
import type { CellFunction } from '../../problem/physics.ts';
import { sidewise } from './carrier.ts';
import type { Model, State } from './model.ts';

/** For each face, the coefficients of 1, ξ, η, ζ in the least-squares fit to a unit value on it. */
const linearFit = byShape((shape) => {
  const size = SHAPES[shape].dimension + 1;
  const rows = FACE_CENTRES[shape].map((centre) => [1, ...centre].slice(0, size));
  const normal = new Float64Array(size * size).map((_, k) =>
    rows.reduce((sum, row) => sum + row[Math.floor(k / size)] * row[k % size], 0),
  );
  invertDefinite(normal, size);
  return rows.map((row) =>
    row.map((_, i) => row.reduce((sum, entry, j) => sum + normal[i * size + j] * entry, 0)),
  );
});

/**
 * u* of Sacco, Mauri and Guidoboni, theorem 5: on a simplex, the linear function through the face
 * values. Other shapes have more faces than it has coefficients, and get the nearest one.
 */
function reconstruction({ cells, cellStart }: Mesh, trace: Float64Array): CellFunction {
  return {
    degree: 1,
    sample(cell, local, out) {
      const fit = linearFit(cells.shapes[cell]);
      out[0] = 0;
      for (let face = 0; face < fit.length; face++) {
        let weight = fit[face][0];
        for (let i = 1; i < fit[face].length; i++) weight += fit[face][i] * local[i - 1];
        out[0] += weight * trace[cellStart[cell] + face];
      }
    },
  };
}

function raviartThomas(sides: Mesh, flux: Float64Array): CellFunction {
  const sampler = new FieldSampler(sides, { flux });
  let current = -1;
  return {
    degree: 1,
    sample(cell, local, out) {
      if (cell !== current) sampler.moveTo((current = cell));
      sampler.velocity(local, out);
    },
  };
}

function byCell(values: Float64Array): CellFunction {
  return { degree: 0, sample: (cell, _, out) => void (out[0] = values[cell]) };
}

export function fieldsOf(model: Model, state: State): Record<string, CellFunction> {
  const { mesh, tensor } = model;
  const sides = sidewise(mesh);
  const spanned = TENSOR_SLOTS.map((_, k) =>
    [k % 3, Math.floor(k / 3)].every((axis) => mesh.axes.includes(axis)),
  );
  return {
    concentration: reconstruction(mesh, state.trace),
    cellValue: byCell(state.value),
    soluteFlux: raviartThomas(sides, state.flux),
    velocity: raviartThomas(sides, model.outflow),
    peclet: byCell(model.peclet),
    diffusion: {
      degree: 0,
      sample(cell, _, out) {
        for (let k = 0; k < 9; k++) {
          out[k] = spanned[k] ? tensor.values[6 * cell + TENSOR_SLOTS[k]] : 0;
        }
      },
    },
  };
}
