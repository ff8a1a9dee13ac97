import type { SolutionSkeleton } from '../../../problem/skeleton.ts';
import { type SkeletonPicture, skeletonPicture } from '../../../view/skeleton/picture.ts';
import type { QueryContext } from '../../api.ts';

function skeletonOf({ solution, physics }: QueryContext): SolutionSkeleton | undefined {
  return (physics?.solution ?? solution)?.skeleton;
}

export function picture(context: QueryContext): SkeletonPicture | undefined {
  const skeleton = skeletonOf(context);
  return skeleton && skeletonPicture(skeleton);
}
