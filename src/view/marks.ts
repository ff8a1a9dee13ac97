import type { Arrow } from './arrows.ts';
import { markScale, type Projection } from './projection.ts';

/** Adds polylines of x, y in the domain to a path on the screen. */
export function tracePolylines(
  path: CanvasPath,
  projection: Projection,
  lines: readonly ArrayLike<number>[],
): void {
  for (const line of lines) {
    path.moveTo(projection.screenX(line[0]), projection.screenY(line[1]));
    for (let k = 2; k < line.length; k += 2) {
      path.lineTo(projection.screenX(line[k]), projection.screenY(line[k + 1]));
    }
  }
}

/** White with a dark rim, which shows on every colour map. */
export function drawArrows(
  context: CanvasRenderingContext2D,
  projection: Projection,
  arrows: readonly Arrow[],
): void {
  context.fillStyle = '#fff';
  context.strokeStyle = 'rgb(10 16 30 / 0.62)';
  context.lineJoin = 'round';
  context.lineWidth = 1.7;
  for (const arrow of arrows) {
    context.globalAlpha = Math.min(1, 0.3 + 1.3 * arrow.strength);
    context.beginPath();
    outlineArrow(context, projection, arrow);
    context.stroke();
    context.fill();
  }
  context.globalAlpha = 1;
}

/** A tail that swells towards a barbed head. */
function outlineArrow(path: CanvasPath, projection: Projection, { points, strength }: Arrow): void {
  const count = points.length / 2;
  const x = (k: number): number => projection.screenX(points[2 * k]);
  const y = (k: number): number => projection.screenY(points[2 * k + 1]);
  const last = count - 1;
  const step = Math.hypot(x(1) - x(0), y(1) - y(0));
  const size = markScale(projection.viewport);
  const headLength = size * (3.4 + 3.8 * strength);
  const neck = Math.max(1, last - Math.max(1, Math.round(headLength / step)));
  const reach = Math.hypot(x(last) - x(neck), y(last) - y(neck));
  const [dx, dy] = [(x(last) - x(neck)) / reach, (y(last) - y(neck)) / reach];
  const flank = (k: number, side: number): void => {
    const half = (side * size * (0.45 + 0.6 * strength) * k) / neck / step;
    path.lineTo(x(k) - half * (y(k) - y(k - 1)), y(k) + half * (x(k) - x(k - 1)));
  };
  const barb = (side: number): void => {
    const half = side * 0.46 * headLength;
    path.lineTo(x(neck) - dx - half * dy, y(neck) - dy + half * dx);
  };
  path.moveTo(x(0), y(0));
  for (let k = 1; k <= neck; k++) flank(k, 1);
  barb(1);
  path.lineTo(x(neck) + headLength * dx, y(neck) + headLength * dy);
  barb(-1);
  for (let k = neck; k >= 1; k--) flank(k, -1);
  path.closePath();
}
