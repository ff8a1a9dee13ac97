import type { ReactNode } from 'react';
import type { Breakthrough } from '../../../analysis/breakthrough.ts';
import { valueAt } from '../../../view/fields.ts';
import { Facts, Hint, Plot, type PlotSeries } from '../../kit/index.tsx';
import { useArrivals } from './answers.ts';
import { measure, timeUnit } from './measures.ts';
import { Pending } from './pending.tsx';

const SAMPLES = 240;
/** The plot has this many colours, so the smallest outlets beyond them share a curve. */
const MOST_CURVES = 4;
/** The time axis is logarithmic when the arrivals span more than this factor. */
const WIDE = 20;

type Outlet = Breakthrough['outlets'][number];

function merged(name: string, outlets: readonly Outlet[]): Outlet {
  return {
    name,
    arrivals: Float64Array.from(outlets.flatMap(({ arrivals }) => [...arrivals])).sort(),
  };
}

export function BreakthroughPlot(): ReactNode {
  const { value, error } = useArrivals();
  if (!value) return <Pending error={error} />;
  const all = merged('all', value.outlets).arrivals.filter((time) => time > 0);
  if (all.length === 0) return <Hint>No water passes through the rock.</Hint>;

  const quantile = (share: number): number => all[Math.floor(share * (all.length - 1))];
  const logX = quantile(0.97) > WIDE * quantile(0.01);
  const range = [logX ? quantile(0.01) / 1.5 : 0, 1.3 * quantile(0.97)] as const;
  const x = Array.from({ length: SAMPLES + 1 }, (_, k) =>
    valueAt(range, logX ? 'log' : 'linear', k / SAMPLES),
  );
  const unit = timeUnit(quantile(0.5));
  const outlets = value.outlets.toSorted((a, b) => b.arrivals.length - a.arrivals.length);
  if (outlets.length > MOST_CURVES) outlets.push(merged('others', outlets.splice(MOST_CURVES - 1)));
  const series = outlets.map(({ name, arrivals }): PlotSeries => {
    let arrived = 0;
    const values = x.map((time) => {
      while (arrivals[arrived] <= time) arrived++;
      return (100 * arrived) / value.lineCount;
    });
    return { label: name, values, style: outlets.length === 1 ? 'area' : 'line' };
  });
  return (
    <>
      <Plot
        label="The share of a tracer that has come out, against time"
        x={x.map((time) => time / unit.length)}
        series={series}
        logX={logX}
        xLabel={unit.name ? `Time (${unit.name})` : 'Time'}
        yLabel="Arrived (%)"
      />
      <Facts
        rows={[
          ['First arrival', measure(all[0], 'time')],
          ['Half has arrived', measure(quantile(0.5), 'time')],
          ['Pore volume over flow', measure(value.turnoverTime, 'time')],
        ]}
      />
      <Hint>A tracer enters with all the inflow from time 0, and moves with the water alone.</Hint>
    </>
  );
}
