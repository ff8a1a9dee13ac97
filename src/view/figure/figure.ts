import { formatNumber } from '../../core/format.ts';
import { cssColour } from '../colour-maps.ts';
import { formatTick, positionIn, roundStep, tickDigits, ticksIn } from '../fields.ts';
import type { Colouring } from '../plane-surface.ts';

/** In CSS pixels. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Legend {
  readonly label: string;
  readonly colouring: Colouring;
}

/** A picture with a title above it, and a colour bar and a scale bar below. */
export interface Figure {
  readonly title: string;
  /** The part of the picture to show. */
  readonly crop: Rectangle;
  readonly legend?: Legend;
  /** Of marks that have colours of their own. */
  readonly marksLegend?: Legend;
  readonly scale?: { readonly pixelsPerUnit: number; readonly unit: string };
  readonly paper: string;
  readonly ink: string;
}

const MARGIN = 24;
const TITLE_HEIGHT = 34;
const LEGEND_HEIGHT = 66;
const LEAST_WIDTH = 440;
const BAR = { width: 280, height: 12, steps: 140 };
const SCALE_BAR_PIXELS = 70;
const SWATCH = { width: 130, height: 18 };

export function figureFont(size: number, weight = 400): string {
  return `${weight} ${size}px "Inter Variable", Inter, system-ui, sans-serif`;
}

/** Even numbers, which video encoders want. */
export function figureSize(figure: Figure): { width: number; height: number } {
  const even = (size: number): number => 2 * Math.ceil(size / 2);
  const width = even(Math.max(LEAST_WIDTH, figure.crop.width + 2 * MARGIN));
  const classes = figure.legend?.colouring.field.categories?.length ?? 0;
  const extraRows = Math.max(0, Math.ceil(classes / swatchColumns(width)) - 2);
  const below = LEGEND_HEIGHT * (figure.marksLegend ? 2 : 1) + extraRows * SWATCH.height;
  return { width, height: even(pictureTop(figure) + figure.crop.height + below + MARGIN / 2) };
}

/** `paint` draws the picture in its own pixels. */
export function drawFigure(
  context: CanvasRenderingContext2D,
  figure: Figure,
  paint: () => void,
): void {
  const { title, crop, legend, marksLegend, scale } = figure;
  const { width, height } = figureSize(figure);
  context.save();
  context.fillStyle = figure.paper;
  context.fillRect(0, 0, width, height);

  context.save();
  context.translate(Math.round((width - crop.width) / 2) - crop.x, pictureTop(figure) - crop.y);
  context.beginPath();
  context.rect(crop.x, crop.y, crop.width, crop.height);
  context.clip();
  paint();
  context.restore();

  context.fillStyle = figure.ink;
  context.font = figureFont(16, 600);
  if (title) context.fillText(shorten(context, title, width - 2 * MARGIN), MARGIN, MARGIN + 12);
  context.translate(0, pictureTop(figure) + crop.height + 26);
  if (marksLegend) {
    drawLegend(context, marksLegend, width, figure.ink);
    context.translate(0, LEGEND_HEIGHT);
  }
  if (legend) drawLegend(context, legend, width, figure.ink);
  if (scale) {
    const length = roundStep(SCALE_BAR_PIXELS / scale.pixelsPerUnit);
    const pixels = length * scale.pixelsPerUnit;
    context.fillStyle = figure.ink;
    context.fillRect(width - MARGIN - pixels, 18, pixels, 2);
    context.font = figureFont(12);
    context.textAlign = 'center';
    context.fillText(
      `${formatNumber(length)} ${scale.unit}`.trim(),
      width - MARGIN - pixels / 2,
      12,
    );
  }
  context.restore();
}

function pictureTop({ title }: Figure): number {
  return title ? MARGIN + TITLE_HEIGHT - 6 : MARGIN;
}

function drawLegend(
  context: CanvasRenderingContext2D,
  { label, colouring }: Legend,
  width: number,
  ink: string,
): void {
  context.font = figureFont(12, 600);
  context.textAlign = 'start';
  context.fillText(shorten(context, label, width - 2 * MARGIN), MARGIN, 0);
  context.font = figureFont(12);
  if (colouring.field.categories) drawSwatches(context, colouring, width, ink);
  else drawColourBar(context, colouring, ink);
}

function drawColourBar(
  context: CanvasRenderingContext2D,
  { field, map, range }: Colouring,
  ink: string,
): void {
  const step = BAR.width / BAR.steps;
  for (let k = 0; k < BAR.steps; k++) {
    context.fillStyle = cssColour(map, k / (BAR.steps - 1));
    // Each reaches under the next, which leaves no seam.
    context.fillRect(MARGIN + k * step, 8, Math.min(2, BAR.steps - k) * step, BAR.height);
  }
  context.strokeStyle = 'rgb(128 128 128 / 0.5)';
  context.lineWidth = 0.5;
  context.strokeRect(MARGIN, 8, BAR.width, BAR.height);
  const digits = tickDigits(range);
  context.fillStyle = ink;
  context.textAlign = 'center';
  for (const tick of ticksIn(range, field.scale, digits > 4 ? 2 : 4)) {
    const x = MARGIN + BAR.width * positionIn(range, field.scale, tick);
    context.fillRect(x - 0.5, 8 + BAR.height, 1, 4);
    context.fillText(formatTick(tick, field.scale, digits), x, 25 + BAR.height);
  }
}

function swatchColumns(width: number): number {
  return Math.floor((width - 2 * MARGIN - 1.6 * SCALE_BAR_PIXELS) / SWATCH.width);
}

function drawSwatches(
  context: CanvasRenderingContext2D,
  { field, map, range }: Colouring,
  width: number,
  ink: string,
): void {
  const columns = swatchColumns(width);
  field.categories?.forEach((name, value) => {
    const x = MARGIN + (value % columns) * SWATCH.width;
    const y = 9 + Math.floor(value / columns) * SWATCH.height;
    context.fillStyle = cssColour(map, positionIn(range, 'linear', value));
    context.fillRect(x, y, 12, 12);
    context.fillStyle = ink;
    context.fillText(shorten(context, name, SWATCH.width - 24), x + 17, y + 10.5);
  });
}

/** Cuts the text, with an ellipsis, to a width in the current font. */
export function shorten(context: CanvasRenderingContext2D, text: string, width: number): string {
  if (context.measureText(text).width <= width) return text;
  // No letter is narrower than a pixel.
  const letters = Array.from(text).slice(0, width);
  while (letters.length > 0 && context.measureText(`${letters.join('')}…`).width > width)
    letters.pop();
  return `${letters.join('')}…`;
}
