import type { SparseMatrix } from '../../linalg/sparse.ts';
import { ContinuousSpace } from '../../methods/mhm/engine/space.ts';
import type { LocalJob, LocalSystem } from '../../methods/mhm/engine/types.ts';

/** K and f as functions, which a scene samples once in each cell. */
export interface Formulas {
  readonly degree: number;
  /** Gauss points along each axis of a cell. */
  readonly order: number;
  permeability(x: number, y: number): number;
  source(x: number, y: number): number;
}

/** A second route to the primal local problem, with K and f taken at every Gauss point. */
export function galerkinLocal({
  mesh,
  traces,
  data,
}: LocalJob<Formulas>): LocalSystem & { matrix: SparseMatrix } {
  const space = new ContinuousSpace(mesh, data.degree);
  const d = mesh.dimension;
  const load = new Float64Array(space.size);
  const matrix = space.assemble(data.order, (point, out, size) => {
    const { position, weight, nodes, values, gradients } = point;
    const conductance = weight * data.permeability(position[0], position[1]);
    const supply = weight * data.source(position[0], position[1]);
    for (let i = 0; i < size; i++) {
      load[nodes[i]] += supply * values[i];
      for (let k = 0; k < d; k++) {
        const flux = conductance * gradients[d * i + k];
        for (let j = 0; j < size; j++) out[i * size + j] += flux * gradients[d * j + k];
      }
    }
  });
  const coupling = space.traceCoupling(traces);
  return {
    matrix,
    kind: 'definite',
    coupling,
    load,
    kernel: space.kernel('constants'),
    extra: matrix,
  };
}
