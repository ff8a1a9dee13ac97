import type { Problem } from '../../problem/types.ts';
import { describeFace } from '../network/places.ts';
import type { NetworkOperator } from '../network/preconditioning.ts';
import { cellSpace } from './cell-space.ts';
import type { assembleHybrid, FaceNumbering } from './system.ts';

/** The hybridised matrix, with what preconditioners can use of its structure. */
export function hybridOperator(
  problem: Problem,
  numbering: FaceNumbering,
  system: ReturnType<typeof assembleHybrid>,
): NetworkOperator {
  return {
    matrix: system.matrix,
    numbering,
    coarseSpace: () => cellSpace(problem, numbering),
    elements: () => system.elements,
    placeOf: (unknown) => describeFace(problem.mesh, numbering.faceUnknowns.indexOf(unknown)),
  };
}
