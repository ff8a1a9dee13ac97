import { product } from '../../linalg/sparse-algebra.ts';
import { multiplyTransposed } from '../../linalg/sparse.ts';
import { LOAD_RESPONSE, type LocalJob, type LocalSystem } from '../mhm/engine/types.ts';
import { type Essential, heldLoad, heldMatrix } from '../nodal/essential.ts';
import { MediumSpace } from '../nodal/space.ts';
import { type Moduli, stiffness } from './form.ts';

/** It holds no force, so a new load finds every local problem solved already. */
export interface ElasticData {
  readonly degree: number;
  readonly moduli: Moduli;
  /** A clamp in the local space, which leaves the cell no rigid motions. */
  readonly clamp?: Essential;
}

/** The Neumann problem of one macro cell. */
export function elasticCell({ mesh, traces, data }: LocalJob<ElasticData>): LocalSystem {
  const { degree, moduli, clamp } = data;
  const space = new MediumSpace(mesh, degree, mesh.dimension);
  const matrix = stiffness(space, moduli);
  const coupling = space.traceCoupling(traces);
  const load = new Float64Array(space.size);
  if (!clamp) return { matrix, kind: 'definite', coupling, load, kernel: space.kernel('rigid') };
  const lifted = new Float64Array(traces.count);
  multiplyTransposed(coupling, clamp.values, lifted);
  return {
    matrix: heldMatrix(matrix, clamp),
    kind: 'definite',
    coupling: product(clamp.free, coupling),
    load: heldLoad(matrix, load, clamp),
    traceLoad: lifted.map((moment) => -moment),
    expand: (u, column) => (column === LOAD_RESPONSE ? u.map((x, i) => x + clamp.values[i]) : u),
  };
}
