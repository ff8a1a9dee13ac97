import type { Streamline } from '../../analysis/types.ts';
import type { Projection } from '../projection.ts';
import type { FlowNet } from './flow-net.ts';
import { type Ink, SECTION_COLOUR } from './ink.ts';
import { TRAIL_POINTS } from './particles.ts';
import type { UnitBox } from './unit-box.ts';

/** A plane mesh on the screen. */
export interface Sheet {
  readonly context: CanvasRenderingContext2D;
  readonly projection: Projection;
  readonly axes: readonly number[];
  readonly ink: Ink;
}

export interface LineStyle {
  readonly colour: string;
  /** In pixels. */
  readonly width: number;
  /** The time between two dots; without it, arrowheads show the direction. */
  readonly markInterval?: number;
}

/** In pixels. */
const ARROW_SPACING = 230;
const DOT_CLEARANCE = 7;

export function strokeWithRim(
  { context, ink }: Pick<Sheet, 'context' | 'ink'>,
  path: Path2D,
  colour: string,
  width: number,
): void {
  context.lineJoin = context.lineCap = 'round';
  context.strokeStyle = ink.rim;
  context.lineWidth = width + 1.6;
  context.stroke(path);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(path);
}

export function drawStreamlines(
  sheet: Sheet,
  lines: readonly Streamline[],
  style: LineStyle,
): void {
  const { context, projection, axes, ink } = sheet;
  const path = new Path2D();
  const marks = new Path2D();
  lines.forEach(({ points, times }, index) => {
    const pixels = new Float64Array(2 * times.length);
    for (let k = 0; k < times.length; k++) {
      pixels[2 * k] = projection.screenX(points[3 * k + axes[0]]);
      pixels[2 * k + 1] = projection.screenY(points[3 * k + axes[1]]);
      if (k === 0) path.moveTo(pixels[0], pixels[1]);
      else path.lineTo(pixels[2 * k], pixels[2 * k + 1]);
    }
    const size = 2.6 + style.width;
    if (style.markInterval) addDots(marks, pixels, times, style.markInterval, 0.6 * size);
    // Staggered by the golden ratio, so that neighbours' arrowheads do not line up.
    else
      addArrowheads(
        marks,
        pixels,
        (0.35 + 0.618 * index) % 1,
        times[times.length - 1] < 0 ? -size : size,
      );
  });
  context.strokeStyle = ink.rim;
  context.lineWidth = 1.6;
  context.stroke(marks);
  strokeWithRim(sheet, path, style.colour, style.width);
  context.fillStyle = style.colour;
  context.fill(marks);
}

/** A negative `size` points them back along the line. */
function addArrowheads(marks: Path2D, pixels: Float64Array, phase: number, size: number): void {
  let remaining = 14 + phase * ARROW_SPACING;
  for (let k = 2; k < pixels.length; k += 2) {
    const length = Math.hypot(pixels[k] - pixels[k - 2], pixels[k + 1] - pixels[k - 1]);
    const dx = (pixels[k] - pixels[k - 2]) / length;
    const dy = (pixels[k + 1] - pixels[k - 1]) / length;
    for (remaining -= length; remaining < 0; remaining += ARROW_SPACING) {
      const x = pixels[k] + remaining * dx;
      const y = pixels[k + 1] + remaining * dy;
      marks.moveTo(x + size * dx, y + size * dy);
      marks.lineTo(x - size * (dx + 0.72 * dy), y - size * (dy - 0.72 * dx));
      marks.lineTo(x - 0.5 * size * dx, y - 0.5 * size * dy);
      marks.lineTo(x - size * (dx - 0.72 * dy), y - size * (dy + 0.72 * dx));
      marks.closePath();
    }
  }
}

/** Dots that would run together are left out. */
function addDots(
  marks: Path2D,
  pixels: Float64Array,
  times: Float64Array,
  interval: number,
  radius: number,
): void {
  for (let k = 1; k < times.length; k++) {
    const start = Math.abs(times[k - 1]) / interval;
    const end = Math.abs(times[k]) / interval;
    const dx = (pixels[2 * k] - pixels[2 * k - 2]) / (end - start);
    const dy = (pixels[2 * k + 1] - pixels[2 * k - 1]) / (end - start);
    if (!(Math.hypot(dx, dy) >= DOT_CLEARANCE)) continue;
    for (let tick = Math.floor(start) + 1; tick <= end; tick++) {
      const x = pixels[2 * k - 2] + (tick - start) * dx;
      const y = pixels[2 * k - 1] + (tick - start) * dy;
      marks.moveTo(x + radius, y);
      marks.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }
}

export function drawFlowNet(sheet: Sheet, net: FlowNet): void {
  const { projection, ink } = sheet;
  const pathOf = (segments: Float64Array): Path2D => {
    const path = new Path2D();
    for (let k = 0; k < segments.length; k += 4) {
      path.moveTo(projection.screenX(segments[k]), projection.screenY(segments[k + 1]));
      path.lineTo(projection.screenX(segments[k + 2]), projection.screenY(segments[k + 3]));
    }
    return path;
  };
  strokeWithRim(sheet, pathOf(net.equipotentials), ink.equipotential, 1);
  strokeWithRim(sheet, pathOf(net.flowLines), ink.streamline, 1.8);
  strokeWithRim(sheet, pathOf(net.cuts), SECTION_COLOUR, 0.8);
}

/** Each particle is a bright head with a tail that thins and fades. */
export function drawParticles(
  { context, projection, axes, ink }: Sheet,
  box: UnitBox,
  trails: Float32Array,
): void {
  const x = (at: number): number =>
    projection.screenX(box.centre[axes[0]] + box.extent * trails[at + axes[0]]);
  const y = (at: number): number =>
    projection.screenY(box.centre[axes[1]] + box.extent * trails[at + axes[1]]);
  context.strokeStyle = context.fillStyle = ink.particle;
  for (let link = TRAIL_POINTS - 1; link > 0; link--) {
    context.beginPath();
    for (let at = 3 * link; at < trails.length; at += 3 * TRAIL_POINTS) {
      context.moveTo(x(at), y(at));
      context.lineTo(x(at - 3), y(at - 3));
    }
    context.globalAlpha = 1 - link / TRAIL_POINTS;
    context.lineWidth = 2.8 - (1.8 * link) / TRAIL_POINTS;
    context.stroke();
  }
  context.globalAlpha = 1;
  for (const [colour, radius] of [
    [ink.rim, 2.4],
    [ink.particle, 1.6],
  ] as const) {
    context.fillStyle = colour;
    for (let at = 0; at < trails.length; at += 3 * TRAIL_POINTS) {
      context.beginPath();
      context.arc(x(at), y(at), radius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

/** Text on a dark pill, centred on a pixel and kept within the stage. */
export function drawTag(
  context: CanvasRenderingContext2D,
  { viewport }: Projection,
  text: string,
  [x, y]: readonly number[],
  colour = '#fff',
): void {
  if (x < 0 || x > viewport.width || y < 0 || y > viewport.height) return;
  context.font = '600 11.5px "Inter Variable", system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const half = context.measureText(text).width / 2 + 7;
  const centre = Math.min(Math.max(x, half + 2), viewport.width - half - 2);
  context.beginPath();
  context.roundRect(centre - half, y - 10, 2 * half, 20, 10);
  context.fillStyle = 'rgb(14 20 36 / 0.88)';
  context.fill();
  context.fillStyle = colour;
  context.fillText(text, centre, y + 0.5);
}
