import { formatNumber } from '../../core/format.ts';
import type { SolidCamera } from './camera.ts';

/** In pixels: the labels' distance from their edge, and the shortest edge that has room for ends. */
const CLEARANCE = 15;
const ROOM_FOR_ENDS = 90;

/** Names each axis, with its range, along an edge of the bounds that lies on their outline. */
export function drawAxisLabels(
  context: CanvasRenderingContext2D,
  camera: SolidCamera,
  unit: string,
  colour: string,
): void {
  const { frame: bounds, box, exaggeration } = camera;
  const centre = camera.toScreen(box.centre);
  context.fillStyle = colour;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const axis of [0, 1, 2]) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const edges = [0, 1, 2, 3]
      .filter((bits) => camera.faces(u, bits & 1) !== camera.faces(v, bits >> 1))
      .map((bits) =>
        [bounds.min[axis], bounds.max[axis]].map((along) => {
          const point = [0, 0, 0];
          point[axis] = along;
          point[u] = (bits & 1 ? bounds.max : bounds.min)[u];
          point[v] = (bits >> 1 ? bounds.max : bounds.min)[v];
          return camera.toScreen(point);
        }),
      );
    // Of two such edges, the lower; for z, the left.
    const rank = ([a, b]: (typeof edges)[number]): number =>
      axis === 2 ? a[0] + b[0] : -a[1] - b[1];
    const [a, b] = edges.sort((p, q) => rank(p) - rank(q))[0] ?? [centre, centre];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (length < 2 * CLEARANCE) continue;
    const normal = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
    const outward = normal[0] * (a[0] - centre[0]) + normal[1] * (a[1] - centre[1]) > 0 ? 1 : -1;
    const [dx, dy] = normal.map((component) => outward * component);
    const shift = Math.abs(dx) > 0.3 ? Math.sign(dx) : 0;
    const write = (text: string, share: number, weight: number): void => {
      context.font = `${weight} 11.5px "Inter Variable", system-ui, sans-serif`;
      const half = context.measureText(text).width / 2;
      const x = a[0] + share * (b[0] - a[0]);
      const beside = x + 0.6 * CLEARANCE * dx + shift * half;
      // While its edge is on the screen, so is a label.
      const room = camera.viewport.width - half - 2;
      const shown =
        x < 0 || x > camera.viewport.width ? beside : Math.min(Math.max(beside, half + 2), room);
      context.fillText(text, shown, a[1] + share * (b[1] - a[1]) + CLEARANCE * dy);
    };
    const stretch = axis === 2 && exaggeration !== 1 ? ` ×${formatNumber(exaggeration, 3)}` : '';
    write('xyz'[axis] + (unit && ` (${unit})`) + stretch, 0.5, 650);
    if (length < ROOM_FOR_ENDS) continue;
    write(formatNumber(bounds.min[axis]), 8 / length, 400);
    write(formatNumber(bounds.max[axis]), 1 - 8 / length, 400);
  }
}
