import { type Chart, CHART_SIZE, drawChart } from '../../../view/figure/chart.ts';
import { drawCells } from '../../../view/figure/cells.ts';
import {
  drawFigure,
  type Figure,
  figureSize,
  type Rectangle,
} from '../../../view/figure/figure.ts';
import { drawAsSvg } from '../../../view/figure/svg-canvas.ts';
import type { PlanePicture } from '../../../view/plane-surface.ts';
import type { Viewport } from '../../../view/projection.ts';
import { themeColour } from '../../kit/index.tsx';
import { download, sceneFileName } from '../files/download.ts';

/** Something on the screen that can be saved as a picture. */
export interface Subject extends Pick<Figure, 'title' | 'legend' | 'marksLegend' | 'scale'> {
  readonly viewport: Viewport;
  /** Draws the cells now, with this many pixels to a CSS pixel, or else as on the screen. */
  cells(pixelRatio?: number): HTMLCanvasElement | undefined;
  /** The same as data, for vectors. A solid has none. */
  readonly plane?: PlanePicture;
  drawOverlays(context: CanvasRenderingContext2D): void;
}

/** WebGPU and WebGL2 devices can be relied on for textures of this many pixels a side. */
const LARGEST_SIDE = 4096;
/** Pixels round the picture, for an SVG's text in another font. */
const SLACK = 4;

export function contextOf(width: number, height: number): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
  );
  if (!context) throw new Error('This browser cannot make a picture of that size.');
  return context;
}

export function figureOf(subject: Subject, crop = cropOf(subject)): Figure {
  const { title, legend, marksLegend, scale } = subject;
  return {
    title,
    legend,
    marksLegend,
    scale,
    crop,
    paper: themeColour('surface'),
    ink: themeColour('text'),
  };
}

/** The pixel ratio nearest to the one wanted that every device can draw. */
export function ratioFor({ viewport }: Subject, wanted: number): number {
  return Math.max(
    1,
    Math.min(wanted, Math.floor(LARGEST_SIDE / Math.max(viewport.width, viewport.height))),
  );
}

export function paint(context: CanvasRenderingContext2D, subject: Subject, ratio?: number): void {
  const cells = subject.cells(ratio);
  if (cells) context.drawImage(cells, 0, 0, subject.viewport.width, subject.viewport.height);
  subject.drawOverlays(context);
}

export function rasterise(subject: Subject, figure: Figure, ratio: number): HTMLCanvasElement {
  const { width, height } = figureSize(figure);
  const context = contextOf(width * ratio, height * ratio);
  context.scale(ratio, ratio);
  drawFigure(context, figure, () => paint(context, subject, ratio));
  // Back to the screen's own resolution.
  subject.cells();
  return context.canvas;
}

export async function savePng(subject: Subject, sharpness = 2): Promise<void> {
  const canvas = rasterise(subject, figureOf(subject), ratioFor(subject, sharpness));
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('This browser could not write the PNG. Try a smaller size.');
  download(sceneFileName('.png'), blob);
}

export function saveSvg(subject: Subject): void {
  const { plane } = subject;
  if (!plane) throw new Error('Only a plane view can be saved as vectors.');
  const figure = figureOf(subject);
  const svg = drawAsSvg({ ...figureSize(figure), title: figure.title }, textMeasure(), (context) =>
    drawFigure(context, figure, () => {
      drawCells(context, plane);
      subject.drawOverlays(context);
    }),
  );
  download(sceneFileName('.svg'), svg);
}

export function saveChart(chart: Chart, title: string): void {
  const svg = drawAsSvg({ ...CHART_SIZE, title }, textMeasure(), (context) =>
    drawChart(context, chart),
  );
  download(sceneFileName('-plot.svg'), svg);
}

function textMeasure(): (text: string, font: string) => number {
  const context = contextOf(1, 1);
  return (text, font) => Object.assign(context, { font }).measureText(text).width;
}

/** The least rectangle round all that is drawn. */
function cropOf(subject: Subject): Rectangle {
  const { width, height } = subject.viewport;
  const context = contextOf(width, height);
  paint(context, subject);
  const { data } = context.getImageData(0, 0, width, height);
  let [left, right, top, bottom] = [width, -1, height, -1];
  for (let y = 0, alpha = 3; y < height; y++) {
    for (let x = 0; x < width; x++, alpha += 4) {
      if (data[alpha] === 0) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  if (right < 0) return { x: 0, y: 0, width, height };
  const [x, y] = [Math.max(0, left - SLACK), Math.max(0, top - SLACK)];
  return {
    x,
    y,
    width: Math.min(width, right + SLACK) - x,
    height: Math.min(height, bottom + SLACK) - y,
  };
}
