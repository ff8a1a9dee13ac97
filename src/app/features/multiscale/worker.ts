import { pointSampler } from '../../../analysis/point-sampler.ts';
import type { SolutionSkeleton } from '../../../problem/skeleton.ts';
import { type BasisMarks, basisMarks } from '../../../view/skeleton/basis.ts';
import {
  displaced,
  nearestPiece,
  pointInSpace,
  type SkeletonPicture,
  skeletonPicture,
} from '../../../view/skeleton/picture.ts';
import type { QueryContext } from '../../api.ts';
import type { BasisChoice } from './settings.ts';

const pictures = new WeakMap<SolutionSkeleton, SkeletonPicture>();

function skeletonOf({ solution, physics }: QueryContext): SolutionSkeleton | undefined {
  return (physics?.solution ?? solution)?.skeleton;
}

/** In a drag the next solve may have begun, and the last solution must stand in. */
function solvedContext(context: QueryContext): QueryContext {
  return (context.physics?.solution ?? context.solution) ? context : (context.pictured ?? context);
}

function pictureOf(skeleton: SolutionSkeleton): SkeletonPicture {
  const known = pictures.get(skeleton) ?? skeletonPicture(skeleton);
  pictures.set(skeleton, known);
  return known;
}

/** Moved by `scale` times the solution's displacement, if it has one. */
export function picture(newest: QueryContext, scale: number): SkeletonPicture | undefined {
  const context = solvedContext(newest);
  const skeleton = skeletonOf(context);
  if (!skeleton) return undefined;
  const { problem, physics } = context;
  const spec = physics?.pictures?.withRole('displacement');
  if (!scale || !spec || !physics?.solution) return pictureOf(skeleton);
  const sample = pointSampler(problem.mesh, physics.solution.fields[spec.id]);
  const value = new Float64Array(3);
  return displaced(pictureOf(skeleton), problem.mesh, (point) => {
    // Outside the mesh, the last value stands.
    sample(Float64Array.from(point), value);
    return [...value].map((x) => scale * x);
  });
}

export interface Basis {
  readonly piece: number;
  readonly pieceCount: number;
  readonly marks: BasisMarks;
}

export function basis(context: QueryContext, { at, unknown = 0 }: BasisChoice): Basis | undefined {
  const skeleton = skeletonOf(solvedContext(context));
  if (!skeleton) return undefined;
  const lines = pictureOf(skeleton);
  const piece = nearestPiece(lines, pointInSpace(context.problem.mesh, at));
  if (piece < 0) return undefined;
  const { unknowns, unknownStart } = skeleton.outline;
  const index = Math.min(unknownStart[piece] + unknown, unknownStart[piece + 1] - 1);
  const marks = basisMarks(skeleton.basisFunction(unknowns[index]));
  return { piece, pieceCount: lines.pieces.length, marks };
}
