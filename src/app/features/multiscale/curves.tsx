import { type ReactNode, useMemo } from 'react';
import { Plot, type PlotSeries } from '../../kit/index.tsx';
import './multiscale.css';

export interface Curve extends Omit<PlotSeries, 'values'> {
  /** Unknowns, and the value there. */
  readonly points: readonly (readonly [number, number])[];
}

/** Curves against unknowns, on logarithmic axes. */
export function Curves(props: { yLabel: string; curves: readonly Curve[] }): ReactNode {
  const { yLabel, curves } = props;
  const data = useMemo(() => {
    const all = curves.flatMap(({ points }) => points.map(([unknowns]) => unknowns));
    const x = [...new Set(all)].sort((a, b) => a - b);
    const series = curves.map(({ points, ...rest }): PlotSeries => {
      const values = new Map(points);
      return { style: 'marked', ...rest, values: x.map((at) => values.get(at) ?? null) };
    });
    return { x, series };
  }, [curves]);
  const label = `${yLabel} against unknowns`;
  return (
    <div className="skeleton-curves">
      <Plot {...data} label={label} xLabel="Unknowns" yLabel={yLabel} logX logY height={170} />
    </div>
  );
}
