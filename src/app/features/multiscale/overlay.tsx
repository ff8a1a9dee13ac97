import { type ReactNode, useCallback } from 'react';
import { drawBasis, drawSkeleton } from '../../../view/skeleton/marks.ts';
import { CanvasLayer, currentModel, type DrawLayer } from '../../api.ts';
import { useBasis, useColours, useDrawnPicture } from './answers.ts';
import { SkeletonLegend } from './legend.tsx';
import { showSkeleton } from './settings.ts';

export default function SkeletonOverlay(): ReactNode {
  const picture = useDrawnPicture();
  const shown = showSkeleton.use() ? picture : undefined;
  const colours = useColours(shown);
  const basis = useBasis(picture);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const axes = currentModel()?.mesh.axes;
      if (!picture || !axes) return;
      const page = { context, projection, axes };
      if (shown) drawSkeleton(page, shown, colours);
      if (basis) drawBasis(page, picture, basis.piece, basis.marks);
    },
    [picture, shown, colours, basis],
  );
  return (
    <>
      <CanvasLayer draw={draw} />
      <SkeletonLegend colours={colours} />
    </>
  );
}
