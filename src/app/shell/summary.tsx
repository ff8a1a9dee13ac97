import { CircleCheck, CirclePause, LoaderCircle, TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { formatCount, formatNumber } from '../../core/format.ts';
import { Plot } from '../kit/index.tsx';
import { type Results, useResults, useUnit } from '../state/results.ts';

const VERDICTS = {
  solving: { label: 'Solving', icon: LoaderCircle },
  converged: { label: 'Converged', icon: CircleCheck },
  unconverged: { label: 'Not converged', icon: TriangleAlert },
  cancelled: { label: 'Cancelled', icon: CirclePause },
  preview: { label: 'Preview', icon: CirclePause },
  failed: { label: 'Failed', icon: TriangleAlert },
};

function verdictOf({ status, report, preview }: Results): keyof typeof VERDICTS {
  if (status !== 'solved') return status;
  if (preview) return 'preview';
  return report?.status === 'converged' ? 'converged' : 'unconverged';
}

/** The totals and the state of the solve, which are in sight whatever the tab. */
export function Summary(): ReactNode {
  const verdict = useResults(verdictOf);
  const totals = useResults((results) => results.totals);
  const report = useResults(({ status, report }) => (status === 'solved' ? report : undefined));
  const preview = useResults((results) => results.preview);
  const { label, icon: Glyph } = VERDICTS[verdict];
  return (
    <section className="summary" aria-label="Results" data-verdict={verdict}>
      <dl className="totals">
        <Total name="Flow in" value={totals?.inflow} />
        <Total name="Flow out" value={totals?.outflow} />
      </dl>
      <p className="verdict">
        <Glyph size={15} aria-hidden />
        <strong role="status">{label}</strong>
        {preview && <span>{preview}</span>}
        {report && !preview && (
          <span>
            {formatCount(report.iterations)} {report.iterations === 1 ? 'iteration' : 'iterations'}{' '}
            · {formatDuration(report.seconds)}
          </span>
        )}
      </p>
      <Convergence />
    </section>
  );
}

function Total({ name, value }: { name: string; value?: number }): ReactNode {
  const unit = useUnit('rate');
  return (
    <div>
      <dt>
        {name} {unit && <span className="unit">{unit}</span>}
      </dt>
      <dd>
        <data value={value} data-testid={name}>
          {value === undefined ? '–' : formatNumber(value)}
        </data>
      </dd>
    </div>
  );
}

function Convergence(): ReactNode {
  const history = useResults((results) => results.history);
  const data = useMemo(
    () => ({ x: history.map((_, k) => k), series: [{ label: 'Residual', values: history }] }),
    [history],
  );
  return (
    <figure className="convergence">
      <figcaption>Residual by iteration</figcaption>
      <Plot {...data} logY integerX height={96} label="Relative residual against iteration" />
    </figure>
  );
}

function formatDuration(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${formatNumber(seconds, 3)} s`;
}
