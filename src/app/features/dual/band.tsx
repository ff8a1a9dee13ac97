import { type ReactNode, useCallback, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { useQuery, workerOf } from '../../api.ts';
import { Callout, Plot, type PlotSeries, ProgressBar, Switch } from '../../kit/index.tsx';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('dual');

/** The polynomial has roots, and a drift may be zero. Neither should stretch a logarithmic axis. */
const LEAST_SIZE = 1e-5;
const LEAST_DRIFT = 1e-18;

/** The residual polynomial over the band of eigenvalues, and what the iteration makes of it. */
export default function Band(): ReactNode {
  const [single, setSingle] = useState(false);
  const query = useCallback(() => worker.band(single), [single]);
  const { value, error, stale } = useQuery(query, 'problem');
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!value) return <ProgressBar label="Iterating" />;

  const { band, degree, points, residuals, errors, drifts } = value;
  const sizes = value.sizes.map((size) => Math.max(size, LEAST_SIZE));
  const where = (test: (at: number) => boolean): (number | null)[] =>
    sizes.map((size, k) => (test(points[k]) ? size : null));
  const [low, high] = band.map((end) => formatNumber(end, 2));
  const polynomial: PlotSeries[] = [
    { label: `|φ| at step ${degree}`, values: sizes },
    {
      label: `Band, ${low} to ${high}`,
      values: points.map((at) => (at >= band[0] && at <= band[1] ? 1 : null)),
      style: 'area',
    },
    { label: 'At 1', values: where((at) => at === 1), style: 'rings' },
  ];
  const courses: PlotSeries[] = [
    { label: 'Residual', values: residuals },
    { label: 'Error of the flux', values: errors },
    {
      label: 'Drift',
      values: drifts.map((drift) => Math.max(drift, LEAST_DRIFT)),
      style: 'dashed',
    },
  ];
  return (
    <div className="stack" aria-busy={stale} data-testid="constraint-band">
      <Switch label="Single precision" checked={single} onChange={setSingle} />
      <Plot
        label="Size of the residual polynomial against eigenvalue"
        x={points}
        series={degree > 0 ? polynomial : polynomial.slice(1)}
        xLabel="Eigenvalue"
        height={150}
        logX
        logY
      />
      <Plot
        label="Residual, error and drift off the constraints, against step"
        x={errors.map((_, k) => k)}
        series={courses}
        xLabel="Step"
        height={170}
        integerX
        logY
      />
    </div>
  );
}
