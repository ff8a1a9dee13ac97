import { type ReactNode, useCallback } from 'react';
import { tracePolylines } from '../../../view/marks.ts';
import { CanvasLayer, type DrawLayer, useDerived, useQuery, workerOf } from '../../api.ts';
import { deformationScale } from '../../stage/motion.ts';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('materials');
const askEdges = (): ReturnType<typeof worker.edges> => worker.edges();

/** Dark on a pale rim, which shows on every colour map. */
const PENS = [
  ['rgb(255 255 255 / 0.5)', 2.6],
  ['rgb(10 16 30 / 0.7)', 1],
] as const;

export default function MaterialEdges(): ReactNode {
  const edges = useQuery(askEdges).value;
  const scale = useDerived(deformationScale);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      if (!edges) return;
      const ends = edges.ends.map((place, k) => place + scale * edges.shifts[k]);
      const lines = Array.from({ length: ends.length / 4 }, (_, k) =>
        ends.subarray(4 * k, 4 * k + 4),
      );
      context.beginPath();
      tracePolylines(context, projection, lines);
      context.lineCap = 'round';
      for (const [colour, width] of PENS) {
        context.strokeStyle = colour;
        context.lineWidth = width;
        context.stroke();
      }
    },
    [edges, scale],
  );
  return <CanvasLayer draw={draw} />;
}
