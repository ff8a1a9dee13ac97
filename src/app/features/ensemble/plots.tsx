import { type ReactNode, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { histogram, summariseSample } from '../../../scene/sweep/summaries.ts';
import { unitsOf } from '../../../scene/units.ts';
import { Facts, Plot, Select } from '../../kit/index.tsx';
import type { Ensemble } from './ensemble.ts';
import { describeColumn, response, valuesOf } from './response.ts';

const HEIGHT = 210;

/** One result of the runs: its histogram and figures, and its response to each parameter. */
export function EnsemblePlots({ ensemble }: { ensemble: Ensemble }): ReactNode {
  const { plan, rows, work } = ensemble;
  const [chosen, setChosen] = useState<string>();
  const results = ensemble.columns
    .filter(({ kind }) => kind === 'result')
    .map((column) => ({ column, values: valuesOf(column, rows) }))
    .filter(({ values }) => values.length > 0);
  const result = results.find(({ column }) => column.name === chosen) ?? results.at(0);
  if (!result) return null;
  const { column, values } = result;
  const units = unitsOf(work.scene);
  const label = describeColumn(column.name, units);
  const { centres, counts } = histogram(values);
  const { count, mean, deviation, quantile } = summariseSample(values);
  const parameters = Object.keys(plan.parameters ?? {});
  const figures: [string, number][] = [
    ['Mean', mean],
    // It holds only for independent draws.
    ['Standard error of the mean', parameters.length > 0 ? NaN : deviation / Math.sqrt(count)],
    ['Standard deviation', deviation],
    ['Least', quantile(0)],
    ['10th percentile', quantile(0.1)],
    ['Median', quantile(0.5)],
    ['90th percentile', quantile(0.9)],
    ['Greatest', quantile(1)],
  ];

  return (
    <>
      <div className="map-toolbar">
        <Select
          label="Result"
          value={column.name}
          choices={results.map(({ column: { name } }) => ({
            id: name,
            label: describeColumn(name, units),
          }))}
          onChange={setChosen}
        />
      </div>
      <div className="map-row ensemble-plots">
        {parameters.map((name) => (
          <Plot
            key={name}
            {...response(plan, rows, name, column)}
            label={`${label} against ${name}`}
            yLabel={label}
            height={HEIGHT}
          />
        ))}
        <Plot
          label={`Histogram of ${label}`}
          x={centres}
          series={[{ label: 'Runs', values: counts, style: 'bars' }]}
          xLabel={label}
          yLabel="Runs"
          height={HEIGHT}
        />
        <Facts
          rows={figures
            .filter(([, value]) => !Number.isNaN(value))
            .map(([name, value]) => [
              name,
              <data key={name} value={value} data-testid={name}>
                {formatNumber(value)}
              </data>,
            ])}
        />
      </div>
    </>
  );
}
