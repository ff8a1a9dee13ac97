import { type ReactNode, useCallback } from 'react';
import { CanvasLayer, type DrawLayer, useQuery } from '../../api.ts';
import { worker } from './queries.ts';

/** A light line on a dark one shows on any colour. */
const PENS = [
  { strokeStyle: 'rgb(0 0 0 / 0.55)', lineWidth: 3.5 },
  { strokeStyle: 'white', lineWidth: 1.5 },
];

const askEdges = (): Promise<number[][]> => worker.edges();

export default function InterfaceLines(): ReactNode {
  const edges = useQuery(askEdges, 'problem').value;
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      context.beginPath();
      for (const [x0, y0, x1, y1] of edges ?? []) {
        context.moveTo(...projection.toScreen([x0, y0]));
        context.lineTo(...projection.toScreen([x1, y1]));
      }
      for (const pen of PENS) Object.assign(context, pen, { lineCap: 'round' }).stroke();
    },
    [edges],
  );
  return <CanvasLayer draw={draw} />;
}
