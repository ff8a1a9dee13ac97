import { COLOUR_MAPS } from '../colour-maps.ts';
import { drawArrows } from '../marks.ts';
import type { Colouring } from '../plane-surface.ts';
import { markScale, type Point } from '../projection.ts';
import type { Sheet } from '../tracing/marks.ts';
import type { BasisMarks } from './basis.ts';
import { type Line, macroLoops, type SkeletonPicture } from './picture.ts';

export type Page = Omit<Sheet, 'ink'>;

/** Values on the skeleton, and their colours. */
export interface SkeletonColours {
  readonly at: 'piece' | 'macro';
  readonly colouring: Colouring;
}

/** Not white, as contours and streamlines are. */
export const SKELETON_COLOUR = '#ff7a66';
const TICK_COLOUR = '#ffffff';
export const RIM_COLOUR = 'rgb(8 14 28 / 0.8)';
const SHADES = 32;
/** In pixels: the ticks of shorter pieces would run together. */
const SHORTEST_PIECE = 2.5;

function pixelAt({ projection, axes }: Page, line: Line, at: number): Point {
  return projection.toScreen([line[at + axes[0]], line[at + axes[1]]]);
}

export function pathOf(page: Page, lines: readonly Line[]): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 3) {
      if (at === 0) path.moveTo(...pixelAt(page, line, at));
      else path.lineTo(...pixelAt(page, line, at));
    }
  }
  return path;
}

export function stroke({ context }: Page, path: Path2D, colour: string, width: number): void {
  context.lineJoin = context.lineCap = 'round';
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(path);
}

/** Sorts things into a few colours, the lowest first, so that each colour is drawn at once. */
export function byShade<T>(
  groups: readonly (readonly T[])[],
  { field, map }: Colouring,
  count: number,
): { colour: string; members: T[] }[] {
  const shades = Array.from({ length: count }, (_, k) => ({
    // With commas, which three needs.
    colour: `rgb(${COLOUR_MAPS[map].at(k / (count - 1)).join()})`,
    members: [] as T[],
  }));
  groups.forEach((group, index) => {
    const position = Math.min(1, Math.max(0, field.positions[index]));
    for (const member of group) shades[Math.round(position * (count - 1))].members.push(member);
  });
  return shades;
}

/** The macro faces of a plane mesh, with a tick wherever two pieces meet. */
export function drawSkeleton(
  page: Page,
  picture: SkeletonPicture,
  colours?: SkeletonColours,
): void {
  const { context, projection } = page;
  const { min, max } = projection.bounds;
  const area = (max[0] - min[0]) * (max[1] - min[1]);
  // Finer as the macro cells crowd the picture.
  const across = projection.scale * Math.sqrt(area / picture.macroCount);
  const width = markScale(projection.viewport) * Math.min(2.4, Math.max(0.5, across / 25));
  const lines = picture.pieces.map((piece) => piece.lines);

  if (colours?.at === 'macro') {
    context.globalAlpha = 0.8;
    for (const { colour, members } of byShade(macroLoops(picture), colours.colouring, SHADES)) {
      context.fillStyle = colour;
      context.fill(pathOf(page, members));
    }
    context.globalAlpha = 1;
  }
  const all = pathOf(page, lines.flat());
  const isColoured = colours?.at === 'piece';
  const ticks = ticksOf(page, picture, (isColoured ? 2.6 : 2) * width);
  stroke(page, all, RIM_COLOUR, (isColoured ? 2.7 : 1.6) * width);
  if (isColoured) {
    for (const { colour, members } of byShade(lines, colours.colouring, SHADES)) {
      stroke(page, pathOf(page, members), colour, 1.9 * width);
    }
  }
  stroke(page, ticks, RIM_COLOUR, 1.5 * width);
  if (!isColoured) stroke(page, all, SKELETON_COLOUR, width);
  stroke(page, ticks, TICK_COLOUR, 0.8 * width);
}

function ticksOf(page: Page, { pieces }: SkeletonPicture, reach: number): Path2D {
  const path = new Path2D();
  pieces.forEach(({ face, lines: [line] }, piece) => {
    if (pieces[piece - 1]?.face !== face || line.length < 6) return;
    const [from, next, end] = [0, 3, line.length - 3].map((at) => pixelAt(page, line, at));
    if (Math.hypot(end[0] - from[0], end[1] - from[1]) < SHORTEST_PIECE) return;
    const scale = reach / Math.hypot(next[0] - from[0], next[1] - from[1]);
    const [dx, dy] = [scale * (from[1] - next[1]), scale * (next[0] - from[0])];
    path.moveTo(from[0] - dx, from[1] - dy);
    path.lineTo(from[0] + dx, from[1] + dy);
  });
  return path;
}

export const BASIS_COLOURS = { positive: '#ffb8e6', negative: '#7fdcff', piece: '#ffd23f' };

/** Veils all but the macro cells beside the piece, which is where its basis functions live. */
export function drawBasis(
  page: Page,
  picture: SkeletonPicture,
  piece: number,
  marks: BasisMarks,
): void {
  const { context, projection } = page;
  const { face, lines } = picture.pieces[piece];
  const beside = picture.faceCells.subarray(2 * face, 2 * face + 2);
  const others = macroLoops(picture).filter((_, macro) => !beside.includes(macro));
  context.fillStyle = 'rgb(8 14 28 / 0.5)';
  context.fill(pathOf(page, others.flat()));
  const size = markScale(projection.viewport);
  const rimmed = (members: readonly Line[], colour: string, width: number): void => {
    const path = pathOf(page, members);
    stroke(page, path, RIM_COLOUR, size * (width + 1.4));
    stroke(page, path, colour, size * width);
  };
  rimmed(marks.positive, BASIS_COLOURS.positive, 1.5);
  rimmed(marks.negative, BASIS_COLOURS.negative, 1.5);
  drawArrows(context, projection, marks.arrows);
  rimmed(lines, BASIS_COLOURS.piece, 5);
}
