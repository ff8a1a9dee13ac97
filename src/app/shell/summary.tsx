import { CircleCheck, CirclePause, LoaderCircle, TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { formatCount, formatNumber } from '../../core/format.ts';
import { Plot } from '../kit/index.tsx';
import { anyReport, type Results, usePhysics, useResults, useUnit } from '../state/results.ts';

const VERDICTS = {
  solving: { label: 'Solving', icon: LoaderCircle },
  converged: { label: 'Converged', icon: CircleCheck },
  unconverged: { label: 'Not converged', icon: TriangleAlert },
  cancelled: { label: 'Cancelled', icon: CirclePause },
  preview: { label: 'Preview', icon: CirclePause },
  failed: { label: 'Failed', icon: TriangleAlert },
};

function verdictOf(results: Results): keyof typeof VERDICTS {
  const { status, preview } = results;
  if (status !== 'solved') return status;
  if (preview) return 'preview';
  return anyReport(results)?.status === 'converged' ? 'converged' : 'unconverged';
}

/** The totals and the state of the solve, which are in sight whatever the tab. */
export function Summary(): ReactNode {
  const verdict = useResults(verdictOf);
  const totals = useResults((results) => results.totals);
  const report = useResults((results) =>
    results.status === 'solved' ? anyReport(results) : undefined,
  );
  const physics = usePhysics();
  const others = useResults(({ physicsReport }) => physicsReport?.totals);
  const iterated = useResults(({ history }) => history.length > 1);
  const onSkeleton = useResults(({ report }) => report?.macroCount !== undefined);
  const isDirect = (physics !== undefined || onSkeleton) && !iterated;
  const unit = useUnit('rate');
  const preview = useResults((results) => results.preview);
  const { label, icon: Glyph } = VERDICTS[verdict];
  return (
    <section className="summary" aria-label="Results" data-verdict={verdict}>
      <dl className="totals">
        {physics ? (
          (others ?? physics.totals)
            .slice(0, 2)
            .map(({ id, label }, k) => <Total key={id} name={label} value={others?.[k].value} />)
        ) : (
          <>
            <Total name="Flow in" value={totals?.inflow} unit={unit} />
            <Total name="Flow out" value={totals?.outflow} unit={unit} />
          </>
        )}
      </dl>
      <p className="verdict">
        <Glyph size={15} aria-hidden />
        <strong role="status">{label}</strong>
        {preview && <span>{preview}</span>}
        {report && !preview && (
          <span>
            {isDirect
              ? `${formatCount(report.unknowns)} unknowns`
              : `${formatCount(report.iterations)} ${report.iterations === 1 ? 'iteration' : 'iterations'}`}{' '}
            · {formatDuration(report.seconds)}
          </span>
        )}
      </p>
      {!isDirect && <Convergence />}
    </section>
  );
}

function Total({ name, value, unit }: { name: string; value?: number; unit?: string }): ReactNode {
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
