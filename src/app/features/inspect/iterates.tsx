import { type ReactNode, useCallback, useEffect, useMemo, useState } from 'react';
import type { SteppedPreconditioner } from '../../../methods/inspection/iterates.ts';
import { attempt, chooseField, colourField, useQuery, useResults } from '../../api.ts';
import { Callout, Facts, Plot, ProgressBar, Segmented } from '../../kit/index.tsx';
import { signed } from './names.ts';
import { worker } from './state.ts';
import { Stepper } from './stepper.tsx';

export const PRECONDITIONERS: readonly { id: SteppedPreconditioner; label: string }[] = [
  { id: 'none', label: 'Plain CG' },
  { id: 'jacobi', label: 'Jacobi' },
  { id: 'multigrid', label: 'Multigrid' },
];
const FIELDS = [
  { id: 'pressure', label: 'Pressure' },
  { id: 'speed', label: 'Speed' },
  { id: 'defect', label: 'Mass defect' },
];

/** Conjugate gradients on the hybridised system. The stage shows the iterate while this is mounted. */
export function Iterates({
  preconditioner,
  firstStep,
}: {
  preconditioner: SteppedPreconditioner;
  firstStep: number;
}): ReactNode {
  const [wanted, setStep] = useState(firstStep);
  const field = colourField.use();
  const run = useQuery(useCallback(() => worker.iterates(preconditioner), [preconditioner]));
  const residuals = run.value?.residuals;
  const last = (residuals?.length ?? 1) - 1;
  const step = Math.min(wanted, last);
  const ask = useCallback(() => worker.showIterate(preconditioner, step), [preconditioner, step]);
  const defect = useQuery(run.stale ? null : ask);
  const solved = useResults(({ status }) => status === 'solved');

  useEffect(() => {
    if (!FIELDS.some(({ id }) => id === colourField.get())) chooseField('pressure');
    return () => void attempt(() => worker.showSolution());
  }, []);

  const plot = useMemo(
    () => ({
      x: residuals?.map((_, k) => k) ?? [],
      series: [
        { label: 'Residual', values: residuals ?? [] },
        {
          label: 'This step',
          style: 'rings',
          values: residuals?.map((value, k) => (k === step ? value : null)) ?? [],
        } as const,
      ],
    }),
    [residuals, step],
  );

  const error = run.error ?? defect.error;
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!residuals)
    return solved ? (
      <ProgressBar label="Iterating" />
    ) : (
      <Callout>Waiting for the scene's solve.</Callout>
    );
  const busy = run.stale || defect.stale;
  return (
    <div className="inspect stack iterates" aria-busy={busy} data-testid="iterates">
      <Plot
        {...plot}
        logY
        integerX
        hideLegend
        height={150}
        label="Residual against step"
        yLabel="Residual"
      />
      <Stepper noun="step" value={step} last={last} busy={busy} onChange={setStep} />
      <Segmented label="Colour by" value={field} choices={FIELDS} onChange={chooseField} />
      <Facts
        rows={[
          ['Residual, over the first', signed(residuals[step], 2)],
          [
            'Worst mass defect, over the inflow',
            <data key="defect" value={defect.value} data-testid="defect">
              {defect.value === undefined ? '…' : signed(defect.value, 2)}
            </data>,
          ],
        ]}
      />
      {!run.value?.converged && (
        <p className="soft">The run is cut off at its last step, before it has converged.</p>
      )}
    </div>
  );
}
