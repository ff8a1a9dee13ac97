import { type ReactNode, useCallback, useId, useMemo, useState } from 'react';
import type { SystemKind } from '../../../methods/inspection/systems.ts';
import { formatTick } from '../../../view/fields.ts';
import { useQuery, useResults } from '../../api.ts';
import { Button, Callout, Facts, Plot, ProgressBar } from '../../kit/index.tsx';
import { counted } from './names.ts';
import { worker } from './state.ts';

/** Beyond this many cells an estimate holds up the worker for seconds, so it waits to be asked. */
const AUTOMATIC_CELLS = 10_000;

export function Spectrum({ system, scaled }: { system: SystemKind; scaled: boolean }): ReactNode {
  const viewer = useId();
  const model = useResults((results) => results.model);
  const [askedOf, setAskedOf] = useState<unknown>();
  const wanted =
    model !== undefined && (model.mesh.cellCount <= AUTOMATIC_CELLS || askedOf === model);
  const ask = useCallback(() => worker.spectrum(viewer, system, scaled), [viewer, system, scaled]);
  const { value, error, stale } = useQuery(wanted ? ask : null, 'problem');
  const plot = useMemo(() => {
    const eigenvalues = [...(value?.eigenvalues ?? [])];
    const series = [
      { label: 'positive', values: eigenvalues.map((x) => (x > 0 ? x : null)), colour: 0 },
      { label: 'negative', values: eigenvalues.map((x) => (x < 0 ? -x : null)), colour: 1 },
    ]
      .map((one) => ({
        ...one,
        style: 'marked' as const,
        count: one.values.filter(Boolean).length,
      }))
      .filter(({ count }) => count > 0)
      .map((one) => ({ ...one, label: `${one.count} ${one.label}` }));
    return { x: eigenvalues.map((_, k) => k + 1), series };
  }, [value]);

  if (!wanted)
    return <Button onClick={() => setAskedOf(model)}>Estimate the extreme eigenvalues</Button>;
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!value || (stale && !value.eigenvalues)) return <ProgressBar label="Finding eigenvalues" />;
  const { size, eigenvalues, smallest, largest } = value;
  const shown = (name: string, number: number): [string, ReactNode] => [
    name,
    <data key={name} className="key-value" value={number} data-testid={name}>
      {eigenvalues ? '' : '≈ '}
      {formatTick(number, 'log', 3)}
    </data>,
  ];
  return (
    <div className="inspect stack" aria-busy={stale} data-testid="spectrum">
      {eigenvalues && (
        <Plot
          {...plot}
          logY
          integerX
          height={180}
          label="Sizes of the eigenvalues, in order"
          yLabel="|λ|"
        />
      )}
      <Facts
        rows={[
          shown('Smallest |λ|', smallest),
          shown('Largest |λ|', largest),
          shown('Condition number', largest / smallest),
        ]}
      />
      <p className="soft">
        {eigenvalues
          ? `All ${counted(size, 'eigenvalue')}, from the lowest to the highest.`
          : `Lanczos estimates, on this matrix of ${counted(size, 'row')} and on its inverse. The true condition number is no smaller. Every eigenvalue is plotted for up to 400 rows, unless rounding would hide the smallest.`}
      </p>
    </div>
  );
}
