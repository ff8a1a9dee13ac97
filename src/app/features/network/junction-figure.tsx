import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { useQuery } from '../../api.ts';
import { Callout } from '../../kit/index.tsx';
import './network.css';
import { worker } from './settings.ts';

const MOST_SHEETS = 10;
/** In the units of the picture, which is 200 across. */
const [LEAF, ARROW_MIDDLE, LONGEST_ARROW] = [70, 40, 50];
/** A sum this small against its terms is the solver's tolerance. */
const ZERO = 1e-7;

const ask = (): ReturnType<typeof worker.exchanges> => worker.exchanges();

/** Fractures that meet on a line along x, seen end on, with the flow that each sends into it. */
export default function JunctionFlows(): ReactNode {
  const { value = [], error, stale } = useQuery(ask);
  if (error) return <Callout tone="error">{error}</Callout>;
  const sheets = value.slice(0, MOST_SHEETS);
  const largest = Math.max(0, ...value.map(({ outflow }) => Math.abs(outflow)));
  const shown = (flow: number): string =>
    Math.abs(flow) <= ZERO * largest ? '0' : formatNumber(flow, 3);
  const sum = shown(value.reduce((total, { outflow }) => total + outflow, 0));
  return (
    <figure className="junction-flows" aria-busy={stale}>
      <svg
        viewBox="-110 -100 220 200"
        role="img"
        aria-label="The flow of each fracture into the line"
      >
        {sheets.map(({ name, outflow, direction: [, y, z] }) => {
          const angle = Math.atan2(-z, y);
          const half = (-LONGEST_ARROW / 2) * (outflow / (largest || 1));
          const [tail, tip, back] = [
            ARROW_MIDDLE - half,
            ARROW_MIDDLE + half,
            -7 * Math.sign(half),
          ];
          return (
            <g key={name}>
              <g transform={`rotate(${(angle * 180) / Math.PI})`}>
                <path className="leaf" d={`M0 0H${LEAF}`} />
                {shown(outflow) !== '0' && (
                  <path
                    className={outflow > 0 ? 'in' : 'out'}
                    d={`M${tail} 0H${tip}m${back} -5L${tip} 0l${back} 5`}
                  />
                )}
              </g>
              <text x={(LEAF + 17) * Math.cos(angle)} y={(LEAF + 14) * Math.sin(angle)}>
                {name}
              </text>
              <text x={(LEAF + 17) * Math.cos(angle)} y={(LEAF + 14) * Math.sin(angle) + 10}>
                {shown(outflow)}
              </text>
            </g>
          );
        })}
        <circle r={3} />
      </svg>
      <figcaption>
        Flows into the line, seen end on. Their sum: <strong>{sum}</strong>
      </figcaption>
    </figure>
  );
}
