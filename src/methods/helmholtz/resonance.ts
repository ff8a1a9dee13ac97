// A macro cell with no absorbing face rings at the frequencies of its Neumann problem.
import { extremeEigenvalues } from '../../linalg/condition.ts';
import { type ComplexMatrix, factoriseComplex } from '../../linalg/direct/complex.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { neighbourCell, firstCell } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import { multiplyAny } from '../mhm/engine/condense.ts';
import type { MacroFace, Partition } from '../mhm/engine/types.ts';
import type { Region } from '../nodal/patchwork.ts';
import type { Medium } from './medium.ts';

const LANCZOS_STEPS = 12;

/** ω diam(K) / (π c), with c = √(min κ / max ρ). Below 1, a convex cell cannot resonate. */
export function halfWaves({ space, parents }: Region, { omega, speed, density }: Medium): number {
  let [stiffness, heaviest] = [Infinity, 0];
  for (const cell of parents) {
    stiffness = Math.min(stiffness, density[cell] * speed[cell] ** 2);
    heaviest = Math.max(heaviest, density[cell]);
  }
  return (omega * diameter(space.mesh)) / (Math.PI * Math.sqrt(stiffness / heaviest));
}

const diameters = new WeakMap<Mesh, number>();

function diameter(mesh: Mesh): number {
  let found = diameters.get(mesh);
  if (found !== undefined) return found;
  const { coordinates: x, nodeCount } = mesh;
  const { min, max } = mesh.bounds;
  const gap = (node: number, to: ArrayLike<number>, first: number): number =>
    Math.hypot(
      x[3 * node] - to[first],
      x[3 * node + 1] - to[first + 1],
      x[3 * node + 2] - to[first + 2],
    );
  // One end of the longest chord lies at least half its length from any point.
  const middle = min.map((low, axis) => (low + max[axis]) / 2);
  found = 0;
  for (let i = 0; i < nodeCount; i++) {
    if (2 * gap(i, middle, 0) <= found) continue;
    for (let j = 0; j < nodeCount; j++) found = Math.max(found, gap(i, x, 3 * j));
  }
  diameters.set(mesh, found);
  return found;
}

/** The 2-norm condition number of a complex symmetric matrix, estimated from below. */
export function localCondition(matrix: ComplexMatrix): number {
  const size = 2 * matrix.rowCount;
  // Followed by a conjugation, a complex symmetric operator is a real symmetric one.
  const radius = (act: LinearOperator['apply']): number => {
    const apply: LinearOperator['apply'] = (x, out) => {
      act(x, out);
      for (let i = 1; i < size; i += 2) out[i] = -out[i];
    };
    const [lowest, highest] = extremeEigenvalues({ size, apply }, Math.min(LANCZOS_STEPS, size));
    return Math.max(-lowest, highest);
  };
  try {
    const inverse = factoriseComplex(matrix, { kind: 'symmetric' });
    return radius((x, out) => multiplyAny(matrix, 2, x, out)) * radius(inverse.apply);
  } catch (error) {
    if (error instanceof SingularMatrixError) return Infinity;
    throw error;
  }
}

/**
 * The third cure: a multiplier λ + i β u on some faces, which one macro cell sees as absorbing and
 * the other as emitting. A cell is safe if it has such faces of one sort only. Returns for each face
 * 1 if its first cell absorbs, -1 if its second does, and else 0. Any partition has such a choice.
 */
export function robinFaces({ cells, faces }: Partition, absorbs: readonly boolean[]): Int8Array {
  const sorts = Int8Array.from(absorbs, Number);
  const senses = new Int8Array(faces.length);
  cells.forEach((cell, macro) => {
    if (sorts[macro] !== 0) return;
    const beyond = (face: number): number => faces[face].first + faces[face].second - macro;
    const inner = cell.faces
      .filter((face) => faces[face].second >= 0)
      .sort((a, b) => Math.round(8 * Math.log(faces[b].measure / faces[a].measure)));
    const face = inner.find((own) => sorts[beyond(own)] === 0) ?? inner.at(0);
    if (face === undefined) return;
    sorts[macro] = -(sorts[beyond(face)] ||= -1);
    senses[face] = sorts[faces[face].first];
  });
  return senses;
}

/** The mean over the cells on both sides of a macro face. */
export function meanBeside(mesh: Mesh, face: MacroFace, value: (cell: number) => number): number {
  let sum = 0;
  for (const micro of face.microFaces) {
    const cell = firstCell(mesh, micro);
    sum += value(cell) + value(Math.max(cell, neighbourCell(mesh, micro, cell)));
  }
  return sum / (2 * face.microFaces.length);
}
