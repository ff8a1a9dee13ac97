import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { boundingBox } from '../../../mesh/drawn/planar-graph.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import { tracePolylines } from '../../../view/marks.ts';
import type { Point, Projection } from '../../../view/projection.ts';
import { drawTag } from '../../../view/tracing/marks.ts';
import { CanvasLayer, type DrawLayer, type StagePointer, usePointer } from '../../api.ts';
import { currentDraft, useShapes } from './drafts.ts';
import { aim, closes, holdAt } from './gestures.ts';
import { CHOSEN, strokeLine } from './pen.ts';
import { type Shape, shapeName } from './shapes.ts';
import { type Sketch, useSketch } from './sketch.ts';
import { gridStep } from './snap.ts';

/** Each has a dark rim, so these show on every colour map in either theme. */
const INK = { line: '#fff', chosen: CHOSEN, refused: '#ff6b66', rim: '#0e1424' };

type Context = CanvasRenderingContext2D;

function pathOf(projection: Projection, points: readonly Point[], closed: boolean): Path2D {
  const path = new Path2D();
  tracePolylines(path, projection, [points.flat()]);
  if (closed) path.closePath();
  return path;
}

function drawHandle(context: Context, [x, y]: Point, colour: string, half = 4): void {
  context.beginPath();
  context.roundRect(x - half, y - half, 2 * half, 2 * half, 2);
  context.fillStyle = colour;
  context.fill();
  context.strokeStyle = INK.rim;
  context.lineWidth = 1.25;
  context.stroke();
}

function drawRing(context: Context, [x, y]: Point, colour: string, radius: number): void {
  const ring = new Path2D();
  ring.arc(x, y, radius, 0, 2 * Math.PI);
  strokeLine(context, ring, colour, 2);
}

function drawGrid(context: Context, projection: Projection): void {
  const step = gridStep(projection);
  const { width, height } = projection.viewport;
  const [left, top] = projection.toWorld([0, 0]);
  const gap = step * projection.scale;
  const [x0, y0] = projection.toScreen([
    step * Math.floor(left / step),
    step * Math.ceil(top / step),
  ]);
  context.beginPath();
  for (let x = x0; x < width; x += gap) context.rect(x - 0.5, 0, 1, height);
  for (let y = y0; y < height; y += gap) context.rect(0, y - 0.5, width, 1);
  context.fillStyle = 'rgb(128 136 150 / 0.2)';
  context.fill();
}

function drawShapes(
  context: Context,
  projection: Projection,
  shapes: readonly Shape[],
  { mode, selected }: Sketch,
): void {
  const complaint = currentDraft()?.complaint;
  const named = shapes.findIndex((_, k) =>
    complaint?.toLowerCase().includes(shapeName(shapes, k).toLowerCase()),
  );
  shapes.forEach(({ kind, points, name }, index) => {
    const chosen = selected?.shape === index;
    const colour = chosen && selected.corner === undefined ? INK.chosen : INK.line;
    context.setLineDash(kind === 'region' ? [7, 6] : []);
    strokeLine(
      context,
      pathOf(projection, points, true),
      complaint && (named < 0 || named === index) ? INK.refused : colour,
      1.6,
    );
    context.setLineDash([]);
    const { low, high } = boundingBox(points);
    const middle = projection.toScreen([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2]);
    if (name) drawTag(context, projection, name, middle);
    if (mode !== 'edit') return;
    points.forEach((point, corner) => {
      const held = chosen && selected.corner === corner;
      drawHandle(context, projection.toScreen(point), held ? INK.chosen : INK.line, held ? 6 : 4.5);
    });
  });
  const place = / at \(([^,]+), ([^,)]+)\)/.exec(complaint ?? '');
  if (place) drawRing(context, projection.toScreen(place.slice(1).map(Number)), INK.refused, 14);
}

function coordinates(point: PlanePoint): string {
  return point.map((at) => formatNumber(at, 7)).join(', ');
}

/** What a press would do, and what the pointer has snapped to. */
function drawCue(context: Context, pointer: StagePointer, { mode, selected }: Sketch): void {
  const { projection } = pointer;
  const hold = mode === 'edit' ? holdAt(pointer) : undefined;
  if (mode === 'edit' && hold?.corner === undefined) return;
  const { point, to } = hold?.insert
    ? { point: hold.insert, to: undefined }
    : aim(pointer, hold?.shape);
  const draft = currentDraft();
  const dragged = draft && !draft.complaint && selected?.corner !== undefined;
  if (mode === 'edit' && !dragged) {
    if (hold?.insert) drawHandle(context, projection.toScreen(point), INK.chosen, 3.5);
    return;
  }
  const [x, y] = projection.toScreen(point);
  if (to === 'corner' || to === 'side') drawRing(context, [x, y], INK.chosen, 10);
  drawHandle(context, [x, y], INK.chosen, 3.5);
  const text = closes(pointer) ? 'Close' : `${coordinates(point)}${to ? ` · ${to}` : ''}`;
  drawTag(context, projection, text, [x, y - (pointer.device === 'touch' ? 48 : 24)]);
}

export default function DrawOverlay(): ReactNode {
  const sketch = useSketch();
  const shapes = useShapes();
  const pointer = usePointer();
  const draw: DrawLayer = (context, projection) => {
    const { mode, corners, snapping } = sketch;
    if (snapping) drawGrid(context, projection);
    drawShapes(context, projection, shapes, sketch);
    if (corners.length > 0) {
      const path = pathOf(projection, pointer ? [...corners, aim(pointer).point] : corners, false);
      context.fillStyle = `${INK.chosen}33`;
      context.fill(path);
      strokeLine(context, path, INK.chosen, 1.8);
      for (const corner of corners) drawHandle(context, projection.toScreen(corner), INK.chosen);
    }
    if (mode !== 'edit') {
      const advice =
        corners.length < 3
          ? `Click each corner of the ${mode}, or drag a box`
          : 'Click the first corner to close it';
      const { viewport, focus } = projection;
      drawTag(context, projection, advice, [focus[0], viewport.height - viewport.margins[2] - 24]);
    }
    if (pointer) drawCue(context, pointer, sketch);
  };
  return <CanvasLayer transient draw={draw} />;
}
