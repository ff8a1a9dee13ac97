import { accumulate } from '../../../../linalg/sparse.ts';
import { FLUX, type Problem } from '../../../../problem/types.ts';
import { polynomialBasis } from '../../engine/bases.ts';
import { singleCells } from '../../engine/partition.ts';
import { finestPieces } from '../../engine/pieces.ts';
import { buildSkeleton } from '../../engine/skeleton.ts';
import type { FaceBasis, LocalGeometry, Skeleton } from '../../engine/types.ts';
import type { Tie } from '../types.ts';

/** The kind of a tie's faces, after those of the boundary conditions. */
const TIED = 3;

/**
 * A macro cell for each cell of a plane mesh with hanging nodes. The parts of a tie have no unknowns
 * of their own: their flux is that of the whole face, which makes the velocity continuous.
 */
export function tiedSkeleton(
  { mesh, boundary }: Problem,
  ties: readonly Tie[],
  degree: number,
): Skeleton {
  const wholes = new Set(ties.map(({ whole }) => whole));
  const parts = new Map(
    ties.flatMap(({ whole, parts }) => parts.map((part) => [part.face, { ...part, whole }])),
  );
  const partition = singleCells(mesh, {
    boundaryKind(k) {
      const face = mesh.boundaryFaces[k];
      return wholes.has(face) || parts.has(face) ? TIED : boundary.kinds[k];
    },
  });
  const { faces } = partition;
  const bases = faces.map((face) =>
    face.kind === FLUX || parts.has(face.microFaces[0])
      ? undefined
      : polynomialBasis(partition, face, finestPieces(face), { degree }),
  );
  const indices = new Int32Array(mesh.faceCount);
  faces.forEach((face, index) => (indices[face.microFaces[0]] = index));
  const owners = faces.map(({ microFaces: [own] }) => indices[parts.get(own)?.whole ?? own]);

  const apart = buildSkeleton(partition, {
    order: degree + 2,
    basis(face, index): FaceBasis | undefined {
      const part = parts.get(face.microFaces[0]);
      const basis = bases[owners[index]];
      if (!part || !basis) return basis;
      return {
        ...basis,
        evaluate(point, out) {
          basis.evaluate({ ...point, s: part.start + (part.end - part.start) * point.s }, out);
          // The part's normal is opposite to the whole face's.
          for (let i = 0; i < basis.count; i++) out[i] = -out[i];
        },
      };
    },
  });
  const faceStart = Int32Array.from([0, ...bases.map((basis) => basis?.count ?? 0)]);
  accumulate(faceStart);
  const locals: LocalGeometry[] = [];
  const numbered = (macro: number): LocalGeometry => ({
    ...apart.local(macro),
    multipliers: Int32Array.from(
      partition.cells[macro].faces.flatMap((face) =>
        Array.from(
          { length: bases[owners[face]]?.count ?? 0 },
          (_, i) => faceStart[owners[face]] + i,
        ),
      ),
    ),
  });
  return {
    partition,
    bases,
    faceStart,
    count: faceStart[faces.length],
    local: (macro) => (locals[macro] ??= numbered(macro)),
  };
}
