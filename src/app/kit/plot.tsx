import { type ReactNode, useEffect, useRef } from 'react';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { formatTick, rangeOf, ticksIn } from '../../view/fields.ts';
import { useWorkspace } from '../state/workspace.ts';
import { themeColour } from './theme.ts';

export interface PlotSeries {
  readonly label: string;
  readonly values: ArrayLike<number | null>;
  /** `marked` is a line with a dot at each value, which passes over gaps; `rings` has no line. */
  readonly style?: 'line' | 'dashed' | 'area' | 'bars' | 'marked' | 'rings';
  /** Which of the theme's colours, from 0; by default the series' own place. */
  readonly colour?: number;
}

export interface PlotProps {
  /** Says what the plot shows, for screen readers. */
  label: string;
  /** Rising. */
  x: ArrayLike<number>;
  series: readonly PlotSeries[];
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** Counts from 0, with ticks at whole numbers only. */
  integerX?: boolean;
  height?: number;
  /** Draws each line across its missing values, for series that have different x. */
  spanGaps?: boolean;
  /** For a plot whose colours are explained beside it. */
  hideLegend?: boolean;
  /** To give several plots one scale. */
  yRange?: [number, number];
}

type Layout = Omit<PlotProps, 'label' | 'x' | 'series'> & {
  series: Omit<PlotSeries, 'values'>[];
};

const SERIES_COLOURS = 8;

export default function Plot({ label, x, series, ...rest }: PlotProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot>(undefined);
  const theme = useWorkspace((state) => state.theme);
  // As text, so that new data does not rebuild the plot.
  const layout = JSON.stringify({
    ...rest,
    series: series.map((one) => ({ label: one.label, style: one.style, colour: one.colour })),
  });

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const chart = new UPlot(plotOptions(JSON.parse(layout), element), [[]], element);
    const observer = new ResizeObserver(() =>
      chart.setSize({ width: element.clientWidth, height: chart.height }),
    );
    observer.observe(element);
    plot.current = chart;
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, [layout, theme]);

  useEffect(() => {
    const drawable = (value: number | null): number | null =>
      value !== null && Number.isFinite(value) && (!rest.logY || value > 0) ? value : null;
    plot.current?.setData([
      Array.from(x),
      ...series.map((one) => Array.from(one.values, drawable)),
    ]);
  }, [x, series, rest.logY, layout, theme]);

  return <div className="plot" role="img" aria-label={label} ref={host} />;
}

function plotOptions(layout: Layout, host: HTMLElement): UPlot.Options {
  const width = host.clientWidth;
  // A lesson asks for larger type.
  const zoom = parseFloat(getComputedStyle(host).getPropertyValue('--plot-zoom')) || 1;
  const font = `${Math.round(11 * zoom)}px "Inter Variable", system-ui, sans-serif`;
  const { height = 160, logX, logY } = layout;
  const axis = (name: string | undefined, log: boolean | undefined, count: number): UPlot.Axis => ({
    label: name,
    labelFont: font,
    labelSize: 16 * zoom,
    font,
    gap: 4,
    stroke: themeColour('text-soft'),
    grid: { stroke: themeColour('line'), width: 1 },
    ticks: { show: false },
    splits: (_plot, _axis, min, max) =>
      max > min ? ticksIn([min, max], log ? 'log' : 'linear', count) : [],
    filter: (_plot, splits) => splits,
    values: (_plot, splits) =>
      splits.map((split) => (split === null ? null : formatTick(split, log ? 'log' : 'linear'))),
  });
  const xAxis = axis(layout.xLabel, logX, 4);
  if (layout.integerX) {
    xAxis.splits = (_plot, _axis, min, max) =>
      max > min ? ticksIn([min, max], 'linear', 4).filter(Number.isInteger) : [];
  }
  const wholeDecades: UPlot.Range.Function = (_plot, min, max) => {
    const [low, high] = rangeOf([min, max], 'log').map(Math.log10);
    return [10 ** Math.floor(low), 10 ** Math.max(Math.ceil(high), Math.floor(low) + 1)];
  };
  const bars = layout.series.some(({ style }) => style === 'bars');
  const wholeCounts: UPlot.Axis.Filter = ({ data }, splits) =>
    Array.from(data[1] ?? []).every(Number.isInteger)
      ? splits.map((split) => (Number.isInteger(split) ? split : null))
      : splits;
  const wholeBars: UPlot.Range.Function = ({ data: [x] }, min, max) => {
    if (x.length < 2)
      return x.length ? [x[0] - (Math.abs(x[0]) || 1), x[0] + (Math.abs(x[0]) || 1)] : [min, max];
    const half = (x[1] - x[0]) / 2;
    return [x[0] - half, x[x.length - 1] + half];
  };
  return {
    width,
    height,
    padding: [8, 10, 0, 0],
    legend: { show: layout.series.length > 1 && !layout.hideLegend, live: false },
    cursor: { show: false },
    scales: {
      x: {
        time: false,
        distr: logX ? 3 : 1,
        ...(logX && { range: (_plot, min, max) => [min / 1.1, max * 1.1] }),
        ...(bars && { range: wholeBars }),
        ...(layout.integerX && {
          range: (plot, _min, max) => [0, plot.data[0].length > 1 ? max : 1],
        }),
      },
      y: logY
        ? { distr: 3, range: layout.yRange ?? wholeDecades }
        : bars
          ? { range: (_plot, _min, max) => [0, 1.05 * max] }
          : { ...(layout.yRange && { range: layout.yRange }) },
    },
    axes: [
      { ...xAxis, size: 20 * zoom, grid: { show: false } },
      {
        ...axis(layout.yLabel, logY, height < 130 ? 3 : 4),
        size: 44 * zoom,
        ...(bars && { filter: wholeCounts }),
      },
    ],
    series: [
      {},
      ...layout.series.map(({ label, style, colour: chosen }, index): UPlot.Series => {
        const colour = themeColour(`series-${((chosen ?? index) % SERIES_COLOURS) + 1}`);
        if (style === 'rings') {
          const points = { show: true, size: 13, width: 1.5, fill: 'transparent' };
          return { label, stroke: colour, class: 'rings', paths: () => null, points };
        }
        if (style === 'marked') {
          return {
            label,
            stroke: colour,
            width: 2,
            spanGaps: true,
            points: { show: true, fill: colour },
          };
        }
        return {
          label,
          stroke: colour,
          spanGaps: layout.spanGaps,
          width: style === 'bars' ? 0 : 2,
          // A lone value would otherwise draw nothing.
          points: { show: (plot) => style !== 'bars' && plot.data[0].length === 1, fill: colour },
          dash: style === 'dashed' ? [5, 4] : undefined,
          fill: style === 'bars' ? colour : style === 'area' ? `${colour}22` : undefined,
          paths: style === 'bars' ? UPlot.paths.bars?.({ size: [0.9] }) : undefined,
        };
      }),
    ],
  };
}
