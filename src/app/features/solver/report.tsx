import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import type { Diagnostic } from '../../../problem/types.ts';
import { useQuery, useResults, useUnit, workerOf } from '../../api.ts';
import { Callout, Facts, Hint } from '../../kit/index.tsx';
import { useCatalogue } from './catalogue.ts';
import type * as Worker from './worker.ts';

const { pressures } = workerOf<typeof Worker>('solver');

export default function ReportSection(): ReactNode {
  const report = useResults((results) => results.report);
  const methods = useCatalogue()?.methods;
  const { value: pressure, stale } = useQuery(pressures);
  const unit = useUnit('pressure');
  const name = useResults(({ model }) => model?.units.pressureName.toLowerCase());
  if (!report) return <Hint>No solve has ended on this mesh yet.</Hint>;
  const { iterations, gpuIterations } = report;
  const onGpu = gpuIterations > 0 ? ` (${formatCount(gpuIterations)} on WebGPU)` : '';
  const pressureRow = (label: string, value?: number): [string, ReactNode] => [
    `${label} ${name}`,
    value !== undefined && (
      <data value={stale ? undefined : value} data-testid={`${label} pressure`}>
        {formatNumber(value, 6)} {unit}
      </data>
    ),
  ];
  return (
    <>
      <Facts
        rows={[
          ['Method', methods?.find(({ id }) => id === report.method)?.label ?? report.method],
          ['Unknowns', formatCount(report.unknowns)],
          ['Iterations', formatCount(iterations) + onGpu],
          ['True residual', formatNumber(report.residual, 2)],
          ['Mass imbalance', formatNumber(report.massImbalance, 2)],
          pressureRow('Lowest', pressure?.min),
          pressureRow('Mean', pressure?.mean),
          pressureRow('Highest', pressure?.max),
          ...diagnosticRows(report.diagnostics),
        ]}
      />
      {[...new Set([report.backendReason, ...report.notices])].map((text) => (
        <Callout key={text}>{text}</Callout>
      ))}
    </>
  );
}

export function diagnosticRows(diagnostics: readonly Diagnostic[]): [string, ReactNode][] {
  return diagnostics.map(({ id, label, value }) => [
    label,
    <data key={id} value={value} data-testid={id}>
      {Number.isSafeInteger(value) ? formatCount(value) : formatNumber(value)}
    </data>,
  ]);
}
