import { rangeOf } from '../../../view/fields.ts';
import type { EdgeKind, FlatSheet } from '../../../view/solid/sheets.ts';

const MARGIN = 6;
/** Below this many pixels a cell, the lines of the mesh would hide the colours. */
const LEAST_CELL = 4;

/** Fixed, since they lie on the field's colours and not on the theme's. */
export const EDGES: Record<EdgeKind, { label?: string; colour: string }> = {
  rim: { colour: '#7a8394' },
  fixed: { label: 'Given pressure', colour: '#b565f2' },
  joined: { label: 'Intersection', colour: '#ff8c1a' },
  master: { label: 'Master', colour: '#ff8c1a' },
  slave: { label: 'Slave', colour: '#2fd673' },
  shared: { label: 'Shared', colour: '#ff2d55' },
};

/** Draws the sheet flat or, in `relief`, from the side with its pressure for height. */
export function drawSheet(
  context: CanvasRenderingContext2D,
  [width, height]: number[],
  { corners, cells, sides, cellSize }: FlatSheet,
  colourOf: (cell: number) => string,
  relief: boolean,
): void {
  const column = (k: number): Float64Array => corners.filter((_, at) => at % 3 === k);
  const [us, vs, pressures] = [column(0), column(1), column(2)];
  const [[left, right], [low, high]] = [rangeOf(us), rangeOf(pressures)];
  const lift = (0.6 * (right - left)) / (high - low || 1);
  const xs = relief ? us.map((u, k) => u + 0.7 * vs[k]) : us;
  const ys = relief ? vs.map((v, k) => 0.5 * v + lift * (pressures[k] - low)) : vs;
  const [[x0, x1], [y0, y1]] = [rangeOf(xs), rangeOf(ys)];
  const scale = Math.min((width - 2 * MARGIN) / (x1 - x0), (height - 2 * MARGIN) / (y1 - y0));
  const at = (corner: number): [number, number] => [
    width / 2 + scale * (xs[corner] - (x0 + x1) / 2),
    height / 2 - scale * (ys[corner] - (y0 + y1) / 2),
  ];

  const depth = (k: number): number => vs[3 * k] + vs[3 * k + 1] + vs[3 * k + 2];
  const meshed = scale * cellSize >= LEAST_CELL;
  context.lineJoin = context.lineCap = 'round';
  context.lineWidth = 0.6;
  for (const k of [...cells.keys()].sort((a, b) => depth(b) - depth(a))) {
    context.beginPath();
    for (let i = 0; i < 3; i++) context.lineTo(...at(3 * k + i));
    context.closePath();
    context.fillStyle = colourOf(cells[k]);
    context.strokeStyle = meshed ? 'rgb(10 15 30 / 0.45)' : context.fillStyle;
    context.fill();
    context.stroke();
  }
  if (relief) return;
  for (const [kind, { label, colour }] of Object.entries(EDGES)) {
    context.beginPath();
    for (const side of sides[kind as EdgeKind] ?? []) {
      context.moveTo(...at(side));
      context.lineTo(...at(side % 3 === 2 ? side - 2 : side + 1));
    }
    context.strokeStyle = colour;
    context.lineWidth = label ? 2.5 : 1;
    context.stroke();
  }
}
