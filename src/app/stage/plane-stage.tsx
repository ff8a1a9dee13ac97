import type { ReactNode } from 'react';
import { tracePolylines } from '../../view/marks.ts';
import { themeColour } from '../kit/index.tsx';
import { Slot } from '../kit/slot.tsx';
import { useApplicable } from '../plugin/registry.ts';
import { useResults } from '../state/results.ts';
import { CanvasLayer } from './canvas-layer.tsx';
import { mountPicture } from './plane-picture.ts';
import { StageFrame } from './stage-frame.tsx';

export default function PlaneStage(): ReactNode {
  const overlays = useApplicable('overlays');
  const ready = useResults(({ model }) => model !== undefined);
  return (
    <StageFrame mount={mountPicture}>
      <Outline />
      {ready &&
        overlays.map(({ id, Component }) => (
          <Slot key={id}>
            <Component />
          </Slot>
        ))}
    </StageFrame>
  );
}

function Outline(): ReactNode {
  const outline = useResults(({ model }) => model?.geometry?.outline);
  return (
    <CanvasLayer
      draw={(context, projection) => {
        context.beginPath();
        tracePolylines(context, projection, outline ?? []);
        context.strokeStyle = themeColour('wall');
        context.lineWidth = 2;
        context.lineJoin = context.lineCap = 'round';
        context.stroke();
      }}
    />
  );
}
