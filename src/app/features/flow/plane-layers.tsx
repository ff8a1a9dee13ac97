import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { markScale } from '../../../view/projection.ts';
import { drawFlowNet, drawParticles, drawStreamlines } from '../../../view/tracing/marks.ts';
import { type Ink, inkFor, LIGHT_INK, TRACE_COLOUR } from '../../../view/tracing/ink.ts';
import { unitBoxOf } from '../../../view/tracing/unit-box.ts';
import { CanvasLayer, currentModel, type DrawLayer, useColouring } from '../../api.ts';
import { useFlowNet, useStreamlines, useTracedLines } from './answers.ts';
import { markInterval } from './measures.ts';
import { useParticles } from './particles.ts';
import { showTimeMarks } from './settings.ts';

function useInk(): Ink {
  const colouring = useColouring();
  return useMemo(() => inkFor(colouring), [colouring]);
}

/** The flow net, the streamlines and the traces on a plane mesh. */
export function PlaneLines(): ReactNode {
  const net = useFlowNet().value;
  const lines = useStreamlines().value;
  const traced = useTracedLines().value;
  const ink = useInk();
  const timed = showTimeMarks.use();
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const sheet = { context, projection, axes: currentModel()?.mesh.axes ?? [], ink };
      const marks = { markInterval: timed && lines ? markInterval(lines) : undefined };
      if (typeof net === 'object') drawFlowNet(sheet, net);
      if (lines) {
        const width = (lines.length > 80 ? 0.9 : 1.35) * markScale(projection.viewport);
        drawStreamlines(sheet, lines, { colour: ink.streamline, width, ...marks });
      }
      if (traced)
        drawStreamlines({ ...sheet, ink: LIGHT_INK }, traced.flat(), {
          colour: TRACE_COLOUR,
          width: 2.4,
          ...marks,
        });
    },
    [net, lines, traced, timed, ink],
  );
  return <CanvasLayer draw={draw} />;
}

export function PlaneParticles(): ReactNode {
  // The CPU writes each frame into the same array, so a new wrapper marks the change.
  const [frame, setFrame] = useState<{ trails: Float32Array }>();
  const ink = useInk();
  useParticles(useCallback((trails) => setFrame({ trails }), []));
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const mesh = currentModel()?.mesh;
      if (!mesh || !frame) return;
      drawParticles(
        { context, projection, axes: mesh.axes, ink },
        unitBoxOf(mesh.bounds),
        frame.trails,
      );
    },
    [frame, ink],
  );
  return <CanvasLayer draw={draw} />;
}
