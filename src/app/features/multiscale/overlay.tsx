import { type ReactNode, useCallback } from 'react';
import { drawSkeleton } from '../../../view/skeleton/marks.ts';
import { CanvasLayer, currentModel, type DrawLayer } from '../../api.ts';
import { useColours, useExportedLegend, usePicture } from './answers.ts';

export default function SkeletonOverlay(): ReactNode {
  const picture = usePicture();
  const colours = useColours(picture);
  useExportedLegend(colours);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const axes = currentModel()?.mesh.axes;
      if (picture && axes) drawSkeleton({ context, projection, axes }, picture, colours);
    },
    [picture, colours],
  );
  return <CanvasLayer draw={draw} />;
}
