import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { cssColour } from '../colour-maps.ts';
import { BLANK, contourStep, type DisplayField, positionIn } from '../fields.ts';
import { extentOf } from '../plane-geometry.ts';
import type { Colouring, PlanePicture } from '../plane-surface.ts';
import { stroke } from '../stroke.ts';
import { onSmallTriangles } from './lattice-picture.ts';

/** Colours are rounded to this many steps, so that each step is one path. */
export const SHADES = 128;
const MAX_VECTOR_CELLS = 300_000;
const BLANK_COLOUR = '#8c8c8c';

/** A cell on the screen, with its corners in order round it. */
interface Tile {
  readonly cell: number;
  readonly corners: readonly { x: number; y: number; node: number }[];
}

/** x, y and a value there. */
type Vertex = readonly [number, number, number];

/** Draws as paths what `PlaneSurface` draws on the GPU: colours, edges and contours. */
export function drawCells(context: CanvasRenderingContext2D, picture: PlanePicture): void {
  const { projection, colouring, contours, positions = picture.geometry.positions } = picture;
  const geometry = { ...picture.geometry, positions };
  const tiles = visibleTiles({ geometry, projection });
  const tiled = (field: DisplayField): [Tile[], DisplayField] => {
    const fine = onSmallTriangles(geometry, field);
    return fine ? [visibleTiles({ ...fine, projection }), fine.field] : [tiles, field];
  };
  context.save();
  context.lineJoin = context.lineCap = 'round';
  if (colouring) {
    const [shaded, field] = tiled(colouring.field);
    fillTiles(context, shaded, { ...colouring, field });
  }
  if (picture.edges) {
    const edges = new Path2D();
    for (const { corners } of tiles)
      trace(
        edges,
        corners.map(({ x, y }) => [x, y, 0]),
      );
    stroke(context, edges, 'rgb(13 18 31 / 0.45)', 0.5);
  }
  if (contours && !contours.constant) {
    const lines = traceContours(...tiled(contours));
    stroke(context, lines, 'rgb(13 18 31 / 0.25)', 2.4);
    stroke(context, lines, 'rgb(255 255 255 / 0.75)', 1.1);
  }
  context.restore();
}

function visibleTiles({ geometry, projection }: PlanePicture): Tile[] {
  const { positions, owners, bounds } = geometry;
  const { width, height } = projection.viewport;
  const extent = extentOf(bounds);
  const tiles: Tile[] = [];
  for (let at = 0; at < owners.length; at += owners[at] < 0 ? 12 : 6) {
    const halved = owners[at] < 0;
    const corners = (halved ? [0, 1, 3, 2] : [0, 1, 2]).map((k) => ({
      x: projection.screenX(bounds.min[0] + extent * positions[at + 2 * k]),
      y: projection.screenY(bounds.min[1] + extent * positions[at + 2 * k + 1]),
      node: owners[at + 2 * k + 1],
    }));
    if (corners.every(({ x }) => x < 0) || corners.every(({ x }) => x > width)) continue;
    if (corners.every(({ y }) => y < 0) || corners.every(({ y }) => y > height)) continue;
    if (tiles.push({ cell: halved ? -1 - owners[at] : owners[at], corners }) > MAX_VECTOR_CELLS) {
      throw new InputError(
        `More than ${formatCount(MAX_VECTOR_CELLS)} cells are in view, which is too many for an SVG. Zoom in, or save a PNG.`,
      );
    }
  }
  return tiles;
}

function fillTiles(context: CanvasRenderingContext2D, tiles: Tile[], colouring: Colouring): void {
  const { field, map, range } = colouring;
  const [start, end] = field.range.map((value) => positionIn(range, field.scale, value));
  const shadeAt = (index: number): number => {
    const position = field.positions[index];
    return position < BLANK / 2 ? NaN : SHADES * (start + position * (end - start));
  };
  const stepOf = (shade: number): number => Math.min(SHADES - 1, Math.max(0, Math.floor(shade)));
  const paths = new Map<number, Path2D>();
  const add = (step: number, polygon: readonly Vertex[]): void => {
    const path = paths.get(step) ?? new Path2D();
    paths.set(step, path);
    trace(path, polygon);
  };
  for (const { cell, corners } of tiles) {
    let rest = corners.map(({ x, y, node }): Vertex => [
      x,
      y,
      shadeAt(field.at === 'node' ? node : cell),
    ]);
    const steps = rest.map(([, , shade]) => stepOf(shade));
    const last = Math.max(...steps);
    for (let step = Math.min(...steps); step < last; step++) {
      const { below, above } = cut(rest, step + 1);
      add(step, below);
      rest = above;
    }
    add(last, rest);
  }
  for (const [step, path] of paths) {
    const colour = Number.isNaN(step) ? BLANK_COLOUR : cssColour(map, (step + 0.5) / SHADES);
    context.fillStyle = colour;
    context.fill(path);
    // Or the page would show through between neighbours.
    stroke(context, path, colour, 0.7);
  }
}

function traceContours(tiles: Tile[], { positions, range }: DisplayField): Path2D {
  const step = contourStep(range);
  const [low, high] = range.map((value) => value / step);
  const path = new Path2D();
  for (const { corners } of tiles) {
    const polygon = corners.map(({ x, y, node }): Vertex => [
      x,
      y,
      low + positions[node] * (high - low),
    ]);
    const levels = polygon.map(([, , level]) => level);
    const [least, most] = [Math.min(...levels), Math.max(...levels)];
    // A plateau that lies on a level would be scribbled over with round-off.
    if (least < low - 1 || most - least < 1e-5) continue;
    for (let level = Math.ceil(least); level <= most; level++) {
      cut(polygon, level).crossings.forEach(([x, y], k) => path[k % 2 ? 'lineTo' : 'moveTo'](x, y));
    }
  }
  return path;
}

/** Splits a polygon where its value, linear along each side, passes `level`. */
function cut(
  polygon: readonly Vertex[],
  level: number,
): Record<'below' | 'above' | 'crossings', Vertex[]> {
  const [below, above, crossings]: Vertex[][] = [[], [], []];
  polygon.forEach((a, k) => {
    const b = polygon[(k + 1) % polygon.length];
    (a[2] < level ? below : above).push(a);
    if (a[2] < level === b[2] < level) return;
    const share = (level - a[2]) / (b[2] - a[2]);
    const crossing: Vertex = [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), level];
    for (const list of [below, above, crossings]) list.push(crossing);
  });
  return { below, above, crossings };
}

function trace(path: Path2D, polygon: readonly Vertex[]): void {
  polygon.forEach(([x, y], k) => path[k ? 'lineTo' : 'moveTo'](x, y));
  path.closePath();
}
