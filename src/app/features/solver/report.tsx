import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import { useResults } from '../../api.ts';
import { Callout, Facts, Hint } from '../../kit/index.tsx';
import { useCatalogue } from './catalogue.ts';

export default function ReportSection(): ReactNode {
  const report = useResults((results) => results.report);
  const methods = useCatalogue()?.methods;
  if (!report) return <Hint>No solve has ended on this mesh yet.</Hint>;
  const { iterations, gpuIterations } = report;
  const onGpu = gpuIterations > 0 ? ` (${formatCount(gpuIterations)} on WebGPU)` : '';
  return (
    <>
      <Facts
        rows={[
          ['Method', methods?.find(({ id }) => id === report.method)?.label ?? report.method],
          ['Unknowns', formatCount(report.unknowns)],
          ['Iterations', formatCount(iterations) + onGpu],
          ['True residual', formatNumber(report.residual, 2)],
          ['Mass imbalance', formatNumber(report.massImbalance, 2)],
        ]}
      />
      {[...new Set([report.backendReason, ...report.notices])].map((text) => (
        <Callout key={text}>{text}</Callout>
      ))}
    </>
  );
}
