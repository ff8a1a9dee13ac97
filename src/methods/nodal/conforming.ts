import { InputError } from '../../core/errors.ts';
import type { OptionValues } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import { addScaled } from '../../linalg/vector.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { AnyMatrix } from '../mhm/engine/condense.ts';
import { solveGlobal } from '../mhm/engine/global-system.ts';
import { coarseGrid } from './coarse.ts';
import { type Essential, heldLoad, heldMatrix } from './essential.ts';
import { type NodalField, type Patchwork, wholeMesh } from './patchwork.ts';

export interface NodalSolution extends NodalField {
  readonly unknowns: number;
  readonly residual: number;
}

/** The one region that a conforming method's options ask for. */
export function conformingPatchwork(
  mesh: Mesh,
  options: OptionValues,
  components: number,
): Patchwork {
  const [degree, coarse] = [Number(options.degree), Number(options.coarse)];
  return coarse > 0
    ? coarseGrid(mesh, coarse, degree, components)
    : wholeMesh(mesh, degree, components);
}

export interface WholeSystem {
  readonly matrix: AnyMatrix;
  readonly load: Float64Array;
  readonly essential: Essential | undefined;
  /** Why the matrix could be singular, as a sentence. */
  readonly whySingular: string;
}

/** Solves a symmetric system on a patchwork of one region, by the direct solver. */
export async function solveWhole(
  patchwork: Patchwork,
  { matrix, load, essential, whySingular }: WholeSystem,
  pacer?: Pacer,
): Promise<NodalSolution> {
  await pacer?.checkpoint();
  const system = essential
    ? { matrix: heldMatrix(matrix, essential), load: heldLoad(matrix, load, essential) }
    : { matrix, load };
  const { values, residual } = await solveGlobal(
    { ...system, symmetric: true, places: [] },
    pacer,
  ).catch((error: unknown) => {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(`the matrix is singular to working precision. ${whySingular}`);
  });
  if (essential) addScaled(values, 1, essential.values);
  return { patchwork, values: [values], unknowns: matrix.rowCount, residual };
}
