import type { Pacer } from '../../core/pacer.ts';
import { junctionBasis } from '../../elements/junction-basis.ts';
import type { Factor } from '../../linalg/direct/factor.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { forEachEntry, product } from '../../linalg/sparse-algebra.ts';
import {
  multiply,
  multiplyTransposed,
  SparseBuilder,
  type SparseMatrix,
  transpose,
} from '../../linalg/sparse.ts';
import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import { saddlePointMatrix } from './system.ts';

/** Turns a residual into a correction. */
export type Corrector = Pick<Factor, 'size' | 'entries' | 'bytes' | 'solve'>;

/**
 * The dual graph has a flux for each cell at a junction, and a pressure there. The mixed method has
 * neither: this matrix gives the graph's unknowns from its own, which are the coefficients of the
 * junction basis and then the cells' pressures.
 */
function junctionUnknowns({ problem: { mesh }, freeArcs, tail }: MixedSystem): SparseMatrix {
  const { outflows, faces } = junctionBasis(mesh);
  const rowOf = new Int32Array(tail.length).fill(-1);
  freeArcs.forEach((arc, row) => (rowOf[arc] = row));
  let count = 0;
  const columnOf = faces.map((face) => (rowOf[face] < 0 ? -1 : count++));
  const links = tail.length - mesh.fluxCount;
  const builder = new SparseBuilder(
    freeArcs.length + mesh.cellCount + mesh.junctions.length,
    count + links + mesh.cellCount,
  );
  forEachEntry(outflows, (side, k, outflow) => {
    const arc = mesh.sideArcs[side];
    const repeats = mesh.faceSign[side] < 0 && arc < mesh.faceCount;
    if (columnOf[k] >= 0 && !repeats)
      builder.add(rowOf[arc], columnOf[k], mesh.faceSign[side] * outflow);
  });
  for (let k = 0; k < links + mesh.cellCount; k++)
    builder.add(freeArcs.length - links + k, count + k, 1);
  return builder.build();
}

/**
 * Factors the system in the junction basis. After each solve, the graph's pressure at a junction takes
 * up what Darcy's law leaves on its first arc, so that the residual shows only true misfits.
 */
export async function factorAtJunctions(system: MixedSystem, pacer: Pacer): Promise<Corrector> {
  const { freeArcs } = system;
  const { cellCount, junctions } = system.problem.mesh;
  const [matrix, t] = [saddlePointMatrix(system), junctionUnknowns(system)];
  const factor = await factorisePaced(product(transpose(t), product(matrix, t)), pacer, {
    kind: 'indefinite',
  });
  function solve(residual: Float64Array): Float64Array {
    const load = new Float64Array(t.columnCount);
    multiplyTransposed(t, residual, load);
    const [correction, made] = [new Float64Array(t.rowCount), new Float64Array(t.rowCount)];
    multiply(t, factor.solve(load), correction);
    multiply(matrix, correction, made);
    // Both lists rise.
    for (let row = 0, k = 0; k < junctions.length; row++) {
      if (freeArcs[row] !== junctions[k]) continue;
      correction[freeArcs.length + cellCount + k++] = residual[row] - made[row];
    }
    return correction;
  }
  return { size: factor.size, entries: factor.entries, bytes: factor.bytes, solve };
}
