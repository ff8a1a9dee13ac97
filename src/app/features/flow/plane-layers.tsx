import { type ReactNode, useCallback, useState } from 'react';
import {
  drawFlowNet,
  drawParticles,
  drawStreamlines,
  FLOW_COLOURS,
} from '../../../view/tracing/marks.ts';
import { unitBoxOf } from '../../../view/tracing/unit-box.ts';
import { CanvasLayer, currentModel, type DrawLayer } from '../../api.ts';
import { useFlowNet, useStreamlines, useTracedLines } from './answers.ts';
import { markInterval } from './measures.ts';
import { useParticles } from './particles.ts';
import { showTimeMarks } from './settings.ts';

/** The flow net, the streamlines and the traces on a plane mesh. */
export function PlaneLines(): ReactNode {
  const net = useFlowNet().value;
  const lines = useStreamlines().value;
  const traced = useTracedLines().value;
  const timed = showTimeMarks.use();
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const sheet = { context, projection, axes: currentModel()?.mesh.axes ?? [] };
      const marks = { markInterval: timed && lines ? markInterval(lines) : undefined };
      if (typeof net === 'object') drawFlowNet(sheet, net);
      if (lines) {
        const width = lines.length > 80 ? 0.9 : 1.35;
        drawStreamlines(sheet, lines, { colour: FLOW_COLOURS.streamline, width, ...marks });
      }
      if (traced)
        drawStreamlines(sheet, traced.flat(), { colour: FLOW_COLOURS.trace, width: 2.4, ...marks });
    },
    [net, lines, traced, timed],
  );
  return <CanvasLayer draw={draw} />;
}

export function PlaneParticles(): ReactNode {
  // The CPU writes each frame into the same array, so a new wrapper marks the change.
  const [frame, setFrame] = useState<{ trails: Float32Array }>();
  useParticles(useCallback((trails) => setFrame({ trails }), []));
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const mesh = currentModel()?.mesh;
      if (!mesh || !frame) return;
      drawParticles({ context, projection, axes: mesh.axes }, unitBoxOf(mesh.bounds), frame.trails);
    },
    [frame],
  );
  return <CanvasLayer draw={draw} />;
}
