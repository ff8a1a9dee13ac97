import { type ReactNode, useCallback, useEffect, useMemo, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { attempt, chooseField, colourField, useQuery } from '../../api.ts';
import { Callout, Facts, Plot, type PlotSeries, ProgressBar, Segmented } from '../../kit/index.tsx';
import '../inspect/inspect.css';
import { Stepper } from '../inspect/stepper.tsx';
import { useTreeKind, worker } from './choice.ts';

const FIELDS = [
  { id: 'pressure', label: 'Pressure' },
  { id: 'speed', label: 'Speed' },
  { id: 'defect', label: 'Mass defect' },
];

/** The null-space algorithm, a step at a time. The stage shows the iterate while this is mounted. */
export default function TreeIterates(): ReactNode {
  const kind = useTreeKind();
  const [wanted, setStep] = useState(3);
  const field = colourField.use();
  const run = useQuery(useCallback(() => worker.course(kind), [kind]));
  const course = run.value;
  const last = (course?.errors.length ?? 1) - 1;
  const step = Math.min(wanted, last);
  const ask = useCallback(() => worker.showIterate(kind, step), [kind, step]);
  const shown = useQuery(run.stale ? null : ask);
  useEffect(() => {
    if (colourField.get() === 'permeability') chooseField('speed');
    return () => void attempt(() => worker.showSolution());
  }, []);

  const plot = useMemo(() => {
    const { errors = [], estimates = [], eta = 0 } = course ?? {};
    const series: PlotSeries[] = [
      { label: 'True error', values: errors },
      { label: 'Estimate', values: estimates },
      { label: `η = ${formatNumber(eta, 2)}`, values: errors.map(() => eta), style: 'dashed' },
      { label: 'Shown', values: errors.map((e, k) => (k === step ? e : null)), style: 'rings' },
    ];
    return { x: errors.map((_, k) => k), series };
  }, [course, step]);

  const error = run.error ?? shown.error;
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!course) return <ProgressBar label="Iterating" />;
  const stop = course.estimates.findIndex((value) => value !== null && value <= course.eta);
  const defect = course.defects[step];
  const busy = run.stale || shown.stale;
  return (
    <div className="inspect stack iterates" aria-busy={busy} data-testid="tree-iterates">
      <Plot {...plot} logY integerX height={160} label="Error of the flux against step" />
      <Stepper noun="step" value={step} last={last} busy={busy} onChange={setStep} />
      <Segmented label="Colour by" value={field} choices={FIELDS} onChange={chooseField} />
      <Facts
        rows={[
          [
            'Worst defect / inflow',
            <data key="defect" value={defect} data-testid="tree-defect">
              {formatNumber(defect, 2)}
            </data>,
          ],
          [
            'The rule stops at',
            stop < 0
              ? 'no step shown'
              : `step ${stop}, error ${formatNumber(course.errors[stop], 2)}`,
          ],
        ]}
      />
    </div>
  );
}
