import type { LoopPicture, Segments, TreePicture } from '../methods/null-space/pictures.ts';
import { markScale, type Projection } from './projection.ts';
import type { Ink } from './tracing/ink.ts';
import { stroke } from './stroke.ts';

const LOOP_COLOUR = '#ff5d3b';
const CLOSING_COLOUR = '#ffe14d';
const DARK_RIM = 'rgb(8 14 28 / 0.85)';
/** Branches come in this many widths, one for each factor of four in the cells that they drain. */
const WIDTHS = 6;
/** In pixels. */
const ARROW_GAP = 44;

function trace(path: Path2D, projection: Projection, segments: Segments, k: number): void {
  path.moveTo(projection.screenX(segments[4 * k]), projection.screenY(segments[4 * k + 1]));
  path.lineTo(projection.screenX(segments[4 * k + 2]), projection.screenY(segments[4 * k + 3]));
}

function pathOf(projection: Projection, segments: Segments): Path2D {
  const path = new Path2D();
  for (let k = 0; k < segments.length / 4; k++) trace(path, projection, segments, k);
  return path;
}

/** Like a river: a branch widens with all that drains through it. */
export function drawTree(
  context: CanvasRenderingContext2D,
  projection: Projection,
  { branches, loads, cotree }: TreePicture,
  ink: Ink,
  withCotree: boolean,
): void {
  const { min, max } = projection.bounds;
  const cell = projection.scale * Math.sqrt(((max[0] - min[0]) * (max[1] - min[1])) / loads.length);
  const unit = markScale(projection.viewport) * Math.min(1.2, Math.max(0.3, cell / 14));
  const paths = Array.from({ length: WIDTHS }, () => new Path2D());
  loads.forEach((load, k) => {
    trace(paths[Math.min(WIDTHS - 1, Math.floor(Math.log2(load) / 2))], projection, branches, k);
  });
  if (withCotree) {
    context.setLineDash([1.5, 2.5]);
    stroke(context, pathOf(projection, cotree), ink.streamline, 0.8 * unit);
    context.setLineDash([]);
  }
  context.lineCap = 'round';
  const widthOf = (rank: number): number => unit * (0.9 + 0.65 * rank);
  paths.forEach((path, rank) => stroke(context, path, ink.rim, widthOf(rank) + 1.5 * unit));
  paths.forEach((path, rank) => stroke(context, path, ink.streamline, widthOf(rank)));
}

export function drawLoop(
  context: CanvasRenderingContext2D,
  projection: Projection,
  { segments }: LoopPicture,
): void {
  const unit = markScale(projection.viewport);
  const loop = pathOf(projection, segments);
  context.lineCap = context.lineJoin = 'round';
  stroke(context, loop, DARK_RIM, 6.5 * unit);
  stroke(context, loop, LOOP_COLOUR, 4 * unit);
  stroke(context, pathOf(projection, segments.subarray(0, 4)), CLOSING_COLOUR, 4 * unit);

  const arrows = new Path2D();
  for (let k = 4, travelled = ARROW_GAP / 2; k < segments.length; k += 4) {
    const [x0, y0] = projection.toScreen(segments.subarray(k));
    const [x1, y1] = projection.toScreen(segments.subarray(k + 2));
    const length = Math.hypot(x1 - x0, y1 - y0);
    if ((travelled += length) < ARROW_GAP || length === 0) continue;
    travelled = 0;
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    const [u, v] = [(6 * unit * (x1 - x0)) / length, (6 * unit * (y1 - y0)) / length];
    arrows.moveTo(x + u, y + v);
    arrows.lineTo(x - u - v, y - v + u);
    arrows.lineTo(x - u + v, y - v - u);
    arrows.closePath();
  }
  stroke(context, arrows, DARK_RIM, 2 * unit);
  context.fillStyle = LOOP_COLOUR;
  context.fill(arrows);
}
