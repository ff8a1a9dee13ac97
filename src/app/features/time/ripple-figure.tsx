import { type ReactNode, useCallback } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { rangeOf, ticksIn } from '../../../view/fields.ts';
import { type FigureProps, useQuery } from '../../api.ts';
import { Hint } from '../../kit/index.tsx';
import { useDiagnostic, worker } from './queries.ts';
import './time.css';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [440, 200, 40, 10, 24];
/** Less far below zero than this is the solver's tolerance. */
const NEGATIVE = -1e-6;

/**
 * The unknowns along the middle of the domain, with negative ones in red, and the ripple gauge.
 * Options: `to`, the last x to show; `exact`, a formula to draw behind them.
 */
export default function RippleFigure({ options }: FigureProps): ReactNode {
  const reach = typeof options.to === 'number' ? options.to : Infinity;
  const formula = typeof options.exact === 'string' ? options.exact : undefined;
  const { value, error } = useQuery(
    useCallback(() => worker.profile(reach, formula), [reach, formula]),
  );
  const gauge = useDiagnostic('rippleGauge');
  if (!value) return <Hint>{error ?? 'Waiting for a transient solution.'}</Hint>;

  const all = [...value.cells, ...value.between, ...value.exact];
  const across = rangeOf(all.map(([x]) => x));
  const [low, high] = rangeOf([-0.3, 1, ...all.map(([, p]) => p)]);
  const toX = (x: number): number =>
    LEFT + ((WIDTH - LEFT - 10) * (x - across[0])) / (across[1] - across[0] || 1);
  const toY = (p: number): number => TOP + ((HEIGHT - TOP - BOTTOM) * (high - p)) / (high - low);
  const line = (samples: [number, number][]): string =>
    samples.map(([x, p]) => `${toX(x)},${toY(p)}`).join(' ');
  const dots = (samples: [number, number][], kind: string): ReactNode =>
    samples.map(([x, p], k) => (
      <circle
        key={k}
        className={p < NEGATIVE ? `${kind} negative` : kind}
        cx={toX(x)}
        cy={toY(p)}
        r={4.5}
      />
    ));
  return (
    <figure className="ripple">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Pressure against x">
        <rect
          className="forbidden"
          x={LEFT}
          y={toY(0)}
          width={WIDTH - LEFT - 10}
          height={toY(low) - toY(0)}
        />
        {ticksIn([low, high], 'linear', 3).map((p) => (
          <text key={p} x={LEFT - 9} y={toY(p) + 5} textAnchor="end">
            {formatNumber(p)}
          </text>
        ))}
        {ticksIn(across, 'linear', 5).map((x, k) => (
          <text key={x} x={toX(x)} y={HEIGHT - 5} textAnchor="middle">
            {k === 0 && 'x = '}
            {formatNumber(x)}
          </text>
        ))}
        <polyline className="exact" points={line(value.exact)} />
        <polyline
          className="computed"
          points={line([...value.cells, ...value.between].sort((a, b) => a[0] - b[0]))}
        />
        {dots(value.between, 'edge')}
        {dots(value.cells, 'cell')}
        <g transform={`translate(${WIDTH - 110} ${TOP + 12})`}>
          {formula && <polyline className="exact" points="0,0 20,0" />}
          <circle className="cell" cx={10} cy={22} r={4.5} />
          <circle className="edge" cx={10} cy={44} r={4.5} />
          {[formula && 'exact', 'in a cell', 'on an edge'].map((text, k) => (
            <text key={k} x={28} y={22 * k + 5}>
              {text}
            </text>
          ))}
        </g>
      </svg>
      {gauge !== undefined && (
        <figcaption>
          Gauge <b>{formatNumber(gauge, 3)}</b>
          <meter
            aria-label="Ripple gauge"
            min={-1}
            max={1.5}
            low={1e-6}
            high={1e-6}
            optimum={-1}
            value={Math.log10(gauge)}
          />
        </figcaption>
      )}
    </figure>
  );
}
