import { FLUX, type Problem } from '../../../problem/types.ts';
import { polynomialBasis } from '../engine/bases.ts';
import type { FaceOptions } from '../engine/partition.ts';
import { evenPieces } from '../engine/pieces.ts';
import { buildSkeleton } from '../engine/skeleton.ts';
import type { MacroFace, Partition, Pieces, Skeleton } from '../engine/types.ts';
import type { ElementSpec } from './element.ts';

/** Give these to the partition: each macro face on the boundary then has one kind of condition. */
export function byCondition({ boundary }: Pick<Problem, 'boundary'>): FaceOptions {
  return { boundaryKind: (k) => boundary.kinds[k] };
}

export interface DarcySkeletonOptions {
  readonly element: ElementSpec;
  /** Of the multipliers. */
  readonly degree: number;
  /** By default faces are undivided. */
  pieces?(face: MacroFace, index: number): Pieces;
  level?(macro: number): number;
}

/** Polynomial fluxes on every face but those where the flux is given, which enters micro face by micro face. */
export function darcySkeleton(
  partition: Partition,
  { element, degree, pieces, level }: DarcySkeletonOptions,
): Skeleton {
  const mixed = element.kind === 'mixed';
  const traceDegree = mixed ? element.traceDegree : element.degree;
  const options = { degree, tensor: mixed, stepped: traceDegree === 0 && !level };
  return buildSkeleton(partition, {
    basis: (face, index) =>
      face.kind === FLUX
        ? undefined
        : polynomialBasis(
            partition,
            face,
            pieces?.(face, index) ?? evenPieces(partition, face, 1),
            options,
          ),
    order: Math.max(degree, traceDegree) + (mixed ? 2 : 1),
    level,
  });
}
