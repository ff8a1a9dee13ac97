import type { ReactNode } from 'react';
import type { Stroke } from '../../../scene/types.ts';
import { cssColour } from '../../../view/colour-maps.ts';
import { positionIn } from '../../../view/fields.ts';
import { tracePolylines } from '../../../view/marks.ts';
import {
  CanvasLayer,
  currentColouring,
  currentModel,
  type DrawLayer,
  usePointer,
  useResults,
  useScene,
} from '../../api.ts';
import { useBrush } from './settings.ts';

export function BrushRing(): ReactNode {
  const pointer = usePointer();
  const radius = useBrush((brush) => brush.radius);
  if (!pointer) return null;
  const [x, y] = pointer.screen;
  const translate = `${x - radius}px ${y - radius}px`;
  return (
    <div className="brush-ring" style={{ translate, width: 2 * radius, height: 2 * radius }} />
  );
}

/** The paint that the worker has not yet put on the cells, so that none lags behind the brush. */
export function WetPaint(): ReactNode {
  const strokes = useScene((scene) => scene.strokes);
  const dry = useResults(({ model }) => model?.scene.strokes);
  const wet = wetStrokes(strokes ?? [], dry ?? []);
  return wet.length > 0 && <CanvasLayer transient draw={drawStrokes(wet)} />;
}

function wetStrokes(strokes: readonly Stroke[], dry: readonly Stroke[]): Stroke[] {
  return strokes.flatMap((stroke, k) => {
    if (k < dry.length - 1 || stroke === dry[k]) return [];
    const done = Math.min(dry.at(k)?.points.length ?? 0, stroke.points.length - 1);
    return [{ ...stroke, points: stroke.points.slice(Math.max(0, done - 1)) }];
  });
}

function drawStrokes(strokes: readonly Stroke[]): DrawLayer {
  return (context, projection) => {
    context.beginPath();
    tracePolylines(context, projection, currentModel()?.geometry?.outline ?? []);
    context.clip();
    context.lineCap = context.lineJoin = 'round';
    const colouring = currentColouring();
    for (const stroke of strokes) {
      context.strokeStyle =
        'value' in stroke &&
        colouring?.record.id ===
          (stroke.coefficient ? `coefficients.${stroke.coefficient}` : 'permeability')
          ? cssColour(
              colouring.map,
              positionIn(colouring.range, colouring.field.scale, stroke.value),
            )
          : 'rgb(255 255 255 / 0.45)';
      context.lineWidth = 2 * stroke.radius * projection.scale;
      context.beginPath();
      // The first point twice, so that a dab is a dot.
      tracePolylines(context, projection, [[stroke.points[0], ...stroke.points].flat()]);
      context.stroke();
    }
  };
}
