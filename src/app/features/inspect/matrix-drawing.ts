import type { MatrixWindow, SparsityPicture } from '../../../methods/inspection/sparsity.ts';
import { themeColour } from '../../kit/index.tsx';
import type { CanvasSize } from './hooks.ts';
import type { Entry } from './matrix-window.ts';
import { signed } from './names.ts';

/** An entry this many powers of ten below the largest is as faint as any. */
const DECADES = 6;
/** In pixels: the least width of an entry that is written out. */
const NUMBER_ROOM = 26;

export interface MatrixScene {
  readonly window: MatrixWindow;
  /** It may be of an earlier window. */
  readonly picture?: SparsityPicture;
  /** Where the flux block of a saddle-point matrix ends. */
  readonly fluxes: number;
  /** Whether its entries fade smoothly to nothing. */
  readonly dense: boolean;
  readonly pickedRows: readonly number[];
  readonly litRows: readonly number[];
  readonly cursor?: Entry;
}

export function drawMatrix(
  context: CanvasRenderingContext2D,
  { width, em }: CanvasSize,
  scene: MatrixScene,
): void {
  const { window, fluxes, cursor } = scene;
  const unit = width / window.span;
  const x = (column: number): number => (column - window.column) * unit;
  const y = (row: number): number => (row - window.row) * unit;
  const thickness = Math.max(unit, 3);
  const inset = (unit - thickness) / 2;
  context.textAlign = 'center';
  context.textBaseline = 'middle';

  for (const [rows, token] of [
    [scene.pickedRows, 'text-soft'],
    [scene.litRows, 'series-3'],
  ] as const) {
    context.fillStyle = themeColour(token);
    context.globalAlpha = unit < 6 ? 0.5 : 0.2;
    for (const row of rows) context.fillRect(0, y(row) + inset, width, thickness);
  }
  if (scene.picture) drawEntries(context, scene.picture, scene.dense, { x, y, unit, em });

  context.globalAlpha = 1;
  context.strokeStyle = context.fillStyle = themeColour('text-soft');
  if (fluxes > 0) {
    context.strokeRect(-1, -1, x(fluxes) + 1, width + 2);
    context.strokeRect(-1, -1, width + 2, y(fluxes) + 1);
    const [right, bottom] = [Math.min(x(fluxes), width), Math.min(y(fluxes), width)];
    const labels = [
      ['M', right - em, em, right > 3 * em && bottom > 3 * em],
      ['−Bᵀ', width - 1.5 * em, em, width - right > 3 * em && bottom > 3 * em],
      ['−B', 1.2 * em, width - em, right > 3 * em && width - bottom > 3 * em],
      ['0', width - em, width - em, width - right > 3 * em && width - bottom > 3 * em],
    ] as const;
    context.font = `600 ${1.1 * em}px "Inter Variable", system-ui, sans-serif`;
    for (const [text, across, down, fits] of labels)
      if (fits && unit < NUMBER_ROOM) context.fillText(text, across, down);
  }
  if (cursor) {
    const box = Math.max(unit, 8);
    context.strokeStyle = themeColour('text');
    context.lineWidth = 2;
    context.strokeRect(x(cursor.column + 0.5) - box / 2, y(cursor.row + 0.5) - box / 2, box, box);
  }
}

interface Frame {
  x(column: number): number;
  y(row: number): number;
  readonly unit: number;
  readonly em: number;
}

function drawEntries(
  context: CanvasRenderingContext2D,
  picture: SparsityPicture,
  dense: boolean,
  { x, y, unit, em }: Frame,
): void {
  const { side, stride, values } = picture;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [positive, negative, ink] = ['series-1', 'series-2', 'text'].map(themeColour);
  const numbered = stride === 1 && unit >= NUMBER_ROOM;
  const gap = unit * stride > 5 ? Math.min(1, unit / 12) : 0;
  const size = unit * stride - 2 * gap;
  const faintest = dense ? 0.1 : 0.5;
  context.font = `500 ${Math.min(1.1 * em, unit / 2.2)}px "Inter Variable", system-ui, sans-serif`;
  values.forEach((value, block) => {
    if (value === 0) return;
    const left = x(picture.column + stride * (block % side)) + gap;
    const top = y(picture.row + stride * Math.floor(block / side)) + gap;
    const strength = Math.max(0, 1 + Math.log10(Math.abs(value) / largest) / DECADES);
    context.globalAlpha = (faintest + (1 - faintest) * strength ** 2) * (numbered ? 0.35 : 1);
    context.fillStyle = value > 0 ? positive : negative;
    context.fillRect(left, top, size, size);
    if (!numbered) return;
    context.globalAlpha = 1;
    context.fillStyle = ink;
    context.fillText(
      signed(value, Math.abs(value) < 0.1 ? 1 : 2),
      left + size / 2,
      top + size / 2,
      size - 2,
    );
  });
}
