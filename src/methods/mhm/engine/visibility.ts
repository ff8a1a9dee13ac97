import { InputError } from '../../../core/errors.ts';
import { formatPoint } from '../../../core/format.ts';
import type { SparseMatrix } from '../../../linalg/sparse.ts';
import { addScaled, maxAbs } from '../../../linalg/vector.ts';
import { faceCentre } from '../../../mesh/geometry.ts';
import type { Condensed, Partition, Skeleton } from './types.ts';

/** Shares of a squared size: of a column against the face's largest, and of its independent part. */
const ROUNDING = 1e-22;
const INDEPENDENCE = 1e-11;

/** Where each side's Gram matrix starts, and where the last ends. */
function gramStarts(sideStart: Int32Array): number[] {
  const starts = [0];
  for (let j = 1; j < sideStart.length; j++) {
    starts.push(starts[j - 1] + (sideStart[j] - sideStart[j - 1]) ** 2);
  }
  return starts;
}

/** The diagonal blocks of Cᵀ C, one for each side. */
export function sideGrams(coupling: SparseMatrix, sideStart: Int32Array): Float64Array {
  const { rowCount, rowStart, columns, values } = coupling;
  const starts = gramStarts(sideStart);
  const grams = new Float64Array(starts[starts.length - 1]);
  const sideOf = new Int32Array(coupling.columnCount).fill(-1);
  for (let j = 0; j + 1 < sideStart.length; j++) sideOf.fill(j, sideStart[j], sideStart[j + 1]);
  for (let row = 0; row < rowCount; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const side = sideOf[columns[k]];
      if (side < 0) continue;
      const first = sideStart[side];
      const at = starts[side] + (columns[k] - first) * (sideStart[side + 1] - first) - first;
      for (let l = rowStart[row]; l < rowStart[row + 1]; l++) {
        if (sideOf[columns[l]] === side) grams[at + columns[l]] += values[k] * values[l];
      }
    }
  }
  return grams;
}

/**
 * Throws if some multiplier of a face is orthogonal to every local function on both sides. Its row
 * of the global matrix would be rounding noise, which a solver's scaling takes for a number.
 */
export function checkVisible(skeleton: Skeleton, locals: readonly Condensed[], advice = ''): void {
  const { partition, bases } = skeleton;
  const grams = bases.map((basis) =>
    basis && !basis.prescribed ? new Float64Array(basis.count ** 2) : undefined,
  );
  locals.forEach(({ visibility }, macro) => {
    const starts = gramStarts(skeleton.local(macro).traces.sideStart);
    partition.cells[macro].faces.forEach((face, side) => {
      const gram = grams[face];
      if (!visibility) grams[face] = undefined;
      else if (gram) addScaled(gram, 1, visibility.subarray(starts[side], starts[side + 1]));
    });
  });
  grams.forEach((gram, face) => {
    const count = bases[face]?.count ?? 0;
    const seen = gram ? rank(gram, count) : count;
    if (seen === count) return;
    throw inadmissible(
      `${describeMacroFace(partition, face)} has ${count} multipliers, but the local functions ` +
        `beside it can tell only ${seen} apart`,
      advice,
    );
  });
}

export function inadmissible(cause: string, advice = ''): InputError {
  const remedy =
    advice || 'Raise the local degree, refine the sub-meshes, or use fewer multipliers.';
  return new InputError(`the local space is too poor for the skeleton: ${cause}. ${remedy}`);
}

export function describeMacroFace({ mesh, faces }: Partition, face: number): string {
  const { microFaces } = faces[face];
  const centre = new Float64Array(3);
  faceCentre(mesh, microFaces[microFaces.length >> 1], centre);
  return `the macro face through ${formatPoint(mesh.axes.map((axis) => centre[axis]))}`;
}

/** Of a Gram matrix, which it overwrites, by elimination that passes over the dependent columns. */
function rank(gram: Float64Array, size: number): number {
  const noise = ROUNDING * maxAbs(gram);
  const diagonal = Array.from({ length: size }, (_, i) => gram[i * size + i]);
  let found = 0;
  for (let k = 0; k < size; k++) {
    const pivot = gram[k * size + k];
    if (pivot <= Math.max(noise, INDEPENDENCE * diagonal[k])) continue;
    found++;
    for (let i = k + 1; i < size; i++) {
      const share = gram[k * size + i] / pivot;
      if (share === 0) continue;
      for (let j = i; j < size; j++) gram[i * size + j] -= share * gram[k * size + j];
    }
  }
  return found;
}
