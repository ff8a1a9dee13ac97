import { type ReactNode, useMemo } from 'react';
import { type StoreApi, useStore } from 'zustand';
import { type Errors, fittedOrder } from '../../../scene/convergence/orders.ts';
import { Callout, Plot, ProgressBar } from '../../kit/index.tsx';
import { useCatalogue } from '../solver/catalogue.ts';
import { counted } from './names.ts';
import type { Study } from './study.ts';

export const NORMS: readonly { id: keyof Errors; label: string }[] = [
  { id: 'pressure', label: 'Pressure' },
  { id: 'velocity', label: 'Velocity' },
  { id: 'means', label: 'Cell means' },
];
const SERIES_COLOURS = 8;

/** One error of a study on a log-log plot, and the slopes of all three. */
export function Rates({ study, norm }: { study: StoreApi<Study>; norm: keyof Errors }): ReactNode {
  const { subject, levels, running, error } = useStore(study);
  const catalogue = useCatalogue();
  const names = useMemo(
    () =>
      subject?.plan.methods.map(
        (method) => catalogue?.methods.find(({ id }) => id === method)?.label ?? method,
      ) ?? [],
    [subject, catalogue],
  );
  const plot = useMemo(() => {
    const rising = levels.toReversed();
    const series = names.map((label, k) => ({
      label,
      style: k < SERIES_COLOURS ? ('marked' as const) : ('dashed' as const),
      values: rising.map(({ outcomes: { [k]: errors } }) =>
        typeof errors === 'string' ? null : errors[norm],
      ),
    }));
    return { x: rising.map(({ h }) => h), series };
  }, [levels, names, norm]);
  if (!subject) return null;

  const failures = names.flatMap((name, k) => {
    const level = levels.find(({ outcomes }) => typeof outcomes[k] === 'string');
    return level ? [`${name}, on ${counted(level.cells, 'cell')}: ${level.outcomes[k]}`] : [];
  });
  const quantity = NORMS.find(({ id }) => id === norm)?.label ?? norm;
  return (
    <div className="inspect stack rates" aria-busy={running} data-testid="rates">
      {running && (
        <ProgressBar label="Refining" fraction={(levels.length + 0.2) / subject.plan.levels} />
      )}
      {levels.length > 1 && (
        <Plot
          {...plot}
          logX
          logY
          hideLegend
          height={190}
          xLabel="Cell size h"
          yLabel={`${quantity}: L² error`}
          label={`${quantity} error against cell size`}
        />
      )}
      {levels.length > 0 && (
        <table className="table" aria-label="Fitted slopes">
          <thead>
            <tr>
              <th scope="col">Slope</th>
              {NORMS.map(({ id, label }) => (
                <th key={id} scope="col">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {names.map((name, k) => (
              <tr key={k}>
                <th scope="row">
                  <i
                    className="swatch"
                    style={{ background: `var(--series-${(k % SERIES_COLOURS) + 1})` }}
                  />{' '}
                  {name}
                </th>
                {NORMS.map(({ id }) => {
                  const order = fittedOrder(levels, k, id);
                  return (
                    <td key={id} className={id === norm ? 'key-value' : undefined}>
                      {typeof order === 'number'
                        ? order.toFixed(2).replace('-', '−')
                        : (order ?? '–')}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {!running && !error && levels.length < subject.plan.levels && (
        <p className="soft">Stopped after {counted(levels.length, 'mesh', 'meshes')}.</p>
      )}
      {failures.map((failure) => (
        <Callout key={failure} tone="warning">
          {failure}
        </Callout>
      ))}
      {error && <Callout tone="error">{error}</Callout>}
    </div>
  );
}
