import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import { usePhysics, useResults } from '../../api.ts';
import { Callout, Facts, Hint } from '../../kit/index.tsx';
import { diagnosticRows } from '../solver/report.tsx';

export default function PhysicsReportSection(): ReactNode {
  const report = useResults((results) => results.physicsReport);
  const methods = usePhysics()?.methods;
  if (!report) return <Hint>No solve has ended on this mesh yet.</Hint>;
  return (
    <>
      <Facts
        rows={[
          ['Method', methods?.find(({ id }) => id === report.method)?.label ?? report.method],
          ['Unknowns', formatCount(report.unknowns)],
          ['True residual', formatNumber(report.residual, 2)],
          ...(report.massImbalance === undefined
            ? []
            : [['Mass imbalance', formatNumber(report.massImbalance, 2)] as [string, string]]),
          ...diagnosticRows([...report.totals, ...report.diagnostics]),
        ]}
      />
      {report.notices.map((text) => (
        <Callout key={text}>{text}</Callout>
      ))}
    </>
  );
}
