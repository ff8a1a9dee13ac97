import {
  formatTick,
  positionIn,
  type Range,
  rangeOf,
  type Scale,
  tickDigits,
  ticksIn,
} from '../fields.ts';
import { figureFont, shorten } from './figure.ts';

export interface Chart {
  readonly x: ArrayLike<number>;
  readonly series: readonly {
    readonly label: string;
    readonly values: ArrayLike<number | null>;
    readonly style?: 'line' | 'dashed' | 'area' | 'bars' | 'marked' | 'rings';
    readonly colour?: number;
  }[];
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly integerX?: boolean;
  readonly spanGaps?: boolean;
}

export const CHART_SIZE = { width: 600, height: 380 };
const AREA = { left: 76, right: 576, top: 40, bottom: 324 };
/** For white paper, whatever the theme. */
const COLOURS = [
  '#1b62d1',
  '#cf6410',
  '#0e8a6a',
  '#9143b5',
  '#c92f63',
  '#8a7a00',
  '#0a93b8',
  '#585f6e',
];
const RING_RADIUS = 5;
const INK = '#181c25';
const GRID = '#e3e5ea';

/** A plot for print. Points that are missing, or off a logarithmic scale, leave gaps. */
export function drawChart(context: CanvasRenderingContext2D, chart: Chart): void {
  const { left, right, top, bottom } = AREA;
  const xs = Array.from(chart.x);
  const bars = chart.series.some(({ style }) => style === 'bars');
  const halfBar = bars ? (xs.length > 1 ? xs[1] - xs[0] : 1) / 2 : 0;
  const ys = chart.series.flatMap(({ values }) => Array.from(values, (value) => value ?? NaN));
  const xAxis = axisOf(
    xs.flatMap((x) => [x - halfBar, x + halfBar]),
    chart.logX,
    0,
  );
  const yAxis = axisOf(bars ? [0, ...ys] : ys, chart.logY, 0.04);
  const toX = (x: number): number =>
    left + (right - left) * positionIn(xAxis.range, xAxis.scale, x);
  const toY = (y: number): number =>
    bottom + (top - bottom) * positionIn(yAxis.range, yAxis.scale, y);

  context.fillStyle = '#fff';
  context.fillRect(0, 0, CHART_SIZE.width, CHART_SIZE.height);
  context.font = figureFont(13);
  context.textBaseline = 'middle';
  context.textAlign = 'right';
  for (const [tick, text] of yAxis.ticks) {
    context.fillStyle = GRID;
    context.fillRect(left, toY(tick) - 0.5, right - left, 1);
    context.fillStyle = INK;
    context.fillText(text, left - 8, toY(tick));
  }
  context.fillStyle = INK;
  context.textAlign = 'center';
  context.fillRect(left, bottom, right - left, 1);
  for (const [tick, text] of xAxis.ticks) {
    if (chart.integerX && !Number.isInteger(tick)) continue;
    context.fillRect(toX(tick) - 0.5, bottom, 1, 5);
    context.fillText(text, toX(tick), bottom + 16);
  }
  if (chart.xLabel) context.fillText(chart.xLabel, (left + right) / 2, bottom + 40);
  context.save();
  context.translate(16, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  context.fillText(chart.yLabel ?? (chart.series.length === 1 ? chart.series[0].label : ''), 0, 0);
  context.restore();

  let keyAt = left;
  chart.series.forEach(({ label, values, style, colour }, index) => {
    context.fillStyle = context.strokeStyle = COLOURS[(colour ?? index) % COLOURS.length];
    context.lineWidth = 2;
    context.lineJoin = 'round';
    context.setLineDash(style === 'dashed' ? [5, 4] : []);
    context.beginPath();
    let joined = false;
    xs.forEach((x, k) => {
      const y = toY(values[k] ?? NaN);
      const drawable = Number.isFinite(toX(x) + y);
      if (drawable && style === 'bars') {
        const [from, to] = [toX(x - 0.9 * halfBar), toX(x + 0.9 * halfBar)];
        context.rect(from, y, to - from, (chart.logY ? bottom : toY(0)) - y);
      } else if (drawable && style === 'rings') {
        context.moveTo(toX(x) + RING_RADIUS, y);
        context.arc(toX(x), y, RING_RADIUS, 0, 2 * Math.PI);
      } else if (drawable) context[joined ? 'lineTo' : 'moveTo'](toX(x), y);
      joined = drawable || (joined && (style === 'marked' || chart.spanGaps === true));
    });
    if (style === 'bars') context.fill();
    else context.stroke();
    if (chart.series.length === 1 || style === 'rings') return;
    const text = shorten(context, label, (right - left) / chart.series.length - 34);
    context.beginPath();
    context.moveTo(keyAt, 18);
    context.lineTo(keyAt + 16, 18);
    context.stroke();
    context.fillStyle = INK;
    context.textAlign = 'left';
    context.fillText(text, keyAt + 21, 18);
    keyAt += 34 + context.measureText(text).width;
  });
}

/** `slack` widens the range at each end, except one at zero, by that share. */
function axisOf(
  values: number[],
  log: boolean | undefined,
  slack: number,
): { scale: Scale; range: Range; ticks: [number, string][] } {
  const scale = log ? 'log' : 'linear';
  const [low, high] = rangeOf(values, scale);
  const factor = high > low ? (high / low) ** slack : 10;
  const gap = high > low ? slack * (high - low) : Math.abs(low) || 1;
  const range: Range = log ? [low / factor, high * factor] : [low && low - gap, high + gap];
  const digits = Math.max(4, tickDigits(range));
  const ticks = ticksIn(range, scale, 5);
  return { scale, range, ticks: ticks.map((tick) => [tick, formatTick(tick, scale, digits)]) };
}
