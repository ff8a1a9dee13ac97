import type { ReactNode } from 'react';
import { drawArrows } from '../../../view/marks.ts';
import { CanvasLayer, useResults } from '../../api.ts';

export function Arrows(): ReactNode {
  const arrows = useResults((results) => results.arrows);
  return (
    <CanvasLayer draw={(context, projection) => drawArrows(context, projection, arrows ?? [])} />
  );
}
