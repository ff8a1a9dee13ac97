import type { ReactNode } from 'react';
import { extent } from '../../../linalg/vector.ts';
import type { Lane, Sample } from '../../../methods/race/types.ts';
import { Plot } from '../../kit/index.tsx';
import './race.css';

export type Measure = 'residual' | 'error' | 'estimate';

/** A diverging lane is cut off here, so that it does not squash the others. */
const CEILING = 1e6;

export interface Curve {
  readonly label: string;
  readonly history: readonly Sample[];
  readonly measure: Measure;
  readonly style?: 'dashed';
}

interface CurvesProps {
  label: string;
  curves: readonly Curve[];
  against?: 'iteration' | 'seconds';
  height: number;
  yLabel?: string;
  hideLegend?: boolean;
  yRange?: [number, number];
}

export function curvesOf(lanes: readonly Lane[], measure: Measure): Curve[] {
  return lanes.map(({ solver, history }) => ({ label: solver, history, measure }));
}

/** Whole decades that hold every measure, but for what a direct solver gains far below the tolerance. */
export function sharedRange(lanes: readonly Lane[], tolerance: number): [number, number] {
  const values = lanes
    .flatMap(({ history }) =>
      history.flatMap(({ residual, error, estimate }) => [residual, error ?? 1, estimate ?? 1]),
    )
    .filter((value) => value < CEILING);
  const { min, max } = extent([0.1, 1, ...values]);
  return [
    10 ** Math.floor(Math.log10(Math.max(min, tolerance / 100))),
    10 ** Math.ceil(Math.log10(max)),
  ];
}

/** Histories on one logarithmic plot, whose x is the union of theirs. */
export function Curves({ curves, against = 'iteration', ...rest }: CurvesProps): ReactNode {
  // A browser's clock is coarse, so iterates that share a time are set a nanosecond apart.
  const xOf = (sample: Sample): number =>
    against === 'seconds' ? 1000 * sample.seconds + 1e-6 * sample.iteration : sample.iteration;
  const x = [...new Set(curves.flatMap(({ history }) => history.map(xOf)))].sort((a, b) => a - b);
  const series = curves.map(({ label, history, measure, style }) => {
    const known = history.filter((sample) => (sample[measure] ?? Infinity) < CEILING);
    const byX = new Map(known.map((sample) => [xOf(sample), sample[measure]]));
    return { label, style, values: x.map((at) => byX.get(at) ?? null) };
  });
  const xLabel = against === 'seconds' ? 'Milliseconds, with the set-up' : 'Iteration';
  return (
    <Plot
      {...rest}
      x={x}
      series={series}
      xLabel={xLabel}
      integerX={against === 'iteration'}
      logY
      spanGaps
    />
  );
}

export function Swatch({ index }: { index: number }): ReactNode {
  return <i className="race-swatch" style={{ background: `var(--series-${index + 1})` }} />;
}
