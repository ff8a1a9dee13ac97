import type { ReactNode } from 'react';
import { CanvasLayer, type DrawLayer, useQuery } from '../../api.ts';
import { strokeLine } from '../domain/pen.ts';
import { useWatchedPoint, worker } from './queries.ts';
import { markBounds, showHistory } from './settings.ts';

const { breaches } = worker;
const RED = '#e5261f';
/** The opacity of the slightest breach, and of the worst. */
const [FAINT, STRONG] = [0.12, 0.85];

/** Reddens the cells that break the maximum principle, and rings the watched point. */
export default function Marks(): ReactNode {
  const { value } = useQuery(markBounds.use() ? breaches : null);
  const point = useWatchedPoint();
  const watching = showHistory.use();

  const draw: DrawLayer = (context, projection) => {
    context.fillStyle = RED;
    for (const [share, ...corners] of value?.cells ?? []) {
      const cell = new Path2D();
      for (let k = 0; k < corners.length; k += 2) {
        const [x, y] = projection.toScreen([corners[k], corners[k + 1]]);
        if (k === 0) cell.moveTo(x, y);
        else cell.lineTo(x, y);
      }
      context.globalAlpha = FAINT + (STRONG - FAINT) * Math.sqrt(share);
      context.fill(cell);
    }
    context.globalAlpha = 1;
    if (!watching) return;
    const [x, y] = projection.toScreen(point);
    const ring = new Path2D();
    ring.arc(x, y, 7, 0, 2 * Math.PI);
    strokeLine(context, ring, '#ffb020', 3);
  };
  return <CanvasLayer draw={draw} />;
}
