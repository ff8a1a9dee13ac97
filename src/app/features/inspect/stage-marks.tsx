import { type ReactNode, useCallback } from 'react';
import { drawLit, drawPicked, type Easel, outline } from '../../../view/element-marks.ts';
import { markScale } from '../../../view/projection.ts';
import { CanvasLayer, type DrawLayer } from '../../api.ts';
import { pixelOf } from '../flow/space.ts';
import { useMark, useMesh } from './hooks.ts';

/** They show on every colour map, in either theme. */
const INKS = {
  line: '#ffffff',
  rim: '#101624',
  fill: 'rgb(16 22 36 / 0.72)',
  picked: '#ffb25e',
  lit: '#5ff0c8',
};
/** On a larger mesh, the cells that await assembly are not veiled. */
const MOST_VEILED = 40_000;

export default function StageMarks(): ReactNode {
  const mesh = useMesh();
  const [picked, lit, assembled] = [useMark('picked'), useMark('lit'), useMark('assembled')];

  const layer = useCallback(
    (paint: (easel: Easel) => void): DrawLayer =>
      (context, projection) => {
        const em = 15 * Math.min(1.3, markScale(projection.viewport));
        if (mesh)
          paint({ context, mesh, em, inks: INKS, toScreen: (place) => pixelOf(place, projection) });
      },
    [mesh],
  );
  const veil = useCallback<DrawLayer>(
    (...frame) => layer((easel) => drawVeil(easel, assembled ?? Infinity))(...frame),
    [layer, assembled],
  );

  return (
    <>
      {assembled !== undefined && <CanvasLayer draw={veil} />}
      <CanvasLayer
        draw={layer((easel) =>
          picked ? drawPicked(easel, picked, lit) : drawLit(easel, lit ?? []),
        )}
      />
    </>
  );
}

function drawVeil(easel: Easel, assembled: number): void {
  const { context, mesh } = easel;
  if (mesh.dimension !== 2 || mesh.cellCount > MOST_VEILED) return;
  context.fillStyle = 'rgb(128 134 146 / 0.85)';
  // A few cells to a path: filling is slower than linear in its size.
  for (let index = assembled; index < mesh.cellCount;) {
    const path = new Path2D();
    for (const end = Math.min(index + 500, mesh.cellCount); index < end; index++)
      outline(easel, { kind: 'cell', index }, path);
    context.fill(path);
  }
}
