import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import { useQuery, workerOf } from '../../api.ts';
import { Callout, ProgressBar } from '../../kit/index.tsx';
import './trade.css';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('dual');
const query = (): Promise<Worker.BasisCost[]> => worker.trade();

/** What three bases take to store, and to iterate with, on this scene. */
export default function Trade(): ReactNode {
  const { value: costs, error, stale } = useQuery(query, 'problem');
  if (error) return <Callout tone="error">{error}</Callout>;
  if (!costs) return <ProgressBar label="Solving three ways" />;
  const cell = (cost: Worker.BasisCost, key: 'entries' | 'iterations'): ReactNode => (
    <td>
      {formatCount(cost[key])}
      {key === 'iterations' && !cost.converged && ', and failed'}
      <div
        style={{ width: `${(100 * cost[key]) / Math.max(1, ...costs.map((one) => one[key]))}%` }}
      />
    </td>
  );
  return (
    <table className="basis-trade" aria-busy={stale}>
      <thead>
        <tr>
          <th scope="col">Basis</th>
          <th scope="col">Non-zeros</th>
          <th scope="col">Iterations</th>
        </tr>
      </thead>
      <tbody>
        {costs.map((cost) => (
          <tr key={cost.name}>
            <th scope="row">{cost.name}</th>
            {cell(cost, 'entries')}
            {cell(cost, 'iterations')}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
