import type { ReactNode } from 'react';
import type { Point } from '../../../view/projection.ts';
import { LIGHT_INK, SECTION_COLOUR, TRACE_COLOUR } from '../../../view/tracing/ink.ts';
import { drawTag, strokeWithRim } from '../../../view/tracing/marks.ts';
import { CanvasLayer, type DrawLayer } from '../../api.ts';
import { useProfile, useTracedLines } from './answers.ts';
import { durationOf, measure } from './measures.ts';
import { section, traces } from './settings.ts';
import { pixelOf, useSpace } from './space.ts';

/** The section line, and the handles and times of the traces, on either stage. */
export function Labels(): ReactNode {
  const ends = section.use();
  const starts = traces.use();
  const flow = useProfile().value?.flow ?? NaN;
  const traced = useTracedLines().value;
  // A solid's labels move when it turns.
  useSpace();

  const draw: DrawLayer = (context, projection) => {
    if (ends) {
      const [a, b] = ends.map((end) => pixelOf(end, projection));
      const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      // From the line's middle: `along` it, and `across` it the way that the water goes.
      const beside = (along: number, across: number): Point => {
        const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
        const side = flow < 0 ? -across : across;
        return [
          (a[0] + b[0]) / 2 + along * dx - side * dy,
          (a[1] + b[1]) / 2 + along * dy + side * dx,
        ];
      };
      const arrow = [
        [beside(0, 0), beside(0, 24)],
        [beside(-5, 17), beside(0, 24), beside(5, 17)],
      ];
      const path = new Path2D();
      for (const [first, ...rest] of [[a, b], ...(flow ? arrow : [])]) {
        path.moveTo(...first);
        rest.forEach((point) => path.lineTo(...point));
      }
      strokeWithRim({ context, ink: LIGHT_INK }, path, SECTION_COLOUR, 2.4);
      if (!Number.isNaN(flow))
        drawTag(
          context,
          projection,
          measure(Math.abs(flow), 'rate'),
          beside(0, -16 - 34 * Math.abs((b[1] - a[1]) / length)),
        );
      drawHandle(context, a, SECTION_COLOUR, 'A');
      drawHandle(context, b, SECTION_COLOUR, 'B');
    }
    for (const line of traced?.flat() ?? []) {
      if (line.times.length < 2) continue;
      const [x, y] = pixelOf(line.points.subarray(-3), projection);
      const text = `${line.direction === 'backward' ? '−' : '+'}${measure(durationOf(line), 'time', 3)}`;
      drawTag(context, projection, text, [x, y - 15], TRACE_COLOUR);
    }
    starts.forEach(({ at }, k) =>
      drawHandle(context, pixelOf(at, projection), TRACE_COLOUR, `${k + 1}`),
    );
  };
  return <CanvasLayer draw={draw} />;
}

function drawHandle(
  context: CanvasRenderingContext2D,
  [x, y]: Point,
  colour: string,
  name: string,
): void {
  context.beginPath();
  context.arc(x, y, 9, 0, 2 * Math.PI);
  context.fillStyle = colour;
  context.fill();
  context.strokeStyle = context.fillStyle = '#0e1424';
  context.lineWidth = 1.2;
  context.stroke();
  context.font = '700 11px "Inter Variable", system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillText(name, x, y + 0.5);
}
