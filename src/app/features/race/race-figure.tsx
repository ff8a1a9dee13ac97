import { type ReactNode, useCallback } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { laneCells } from '../../../methods/race/table.ts';
import type { Lane } from '../../../methods/race/types.ts';
import { type FigureProps, useQuery } from '../../api.ts';
import { Callout, Hint } from '../../kit/index.tsx';
import { type Curve, Curves, curvesOf, Swatch } from './plots.tsx';
import { Rhombus } from './rhombus.tsx';
import { raceWorker } from './store.ts';

const MAX_SOLVERS = 4;
const MAX_ITERATIONS = 2000;

/**
 * With `solvers`, the true error of each. Without, the residual, true error and estimate of the
 * scene's own solver. `system` names the scene's system, and `rhombus` draws one above the plot.
 */
export default function RaceFigure({ options }: FigureProps): ReactNode {
  const query = useCallback(
    () =>
      raceWorker.illustrate({
        system: typeof options.system === 'string' ? options.system : undefined,
        solvers: Array.isArray(options.solvers)
          ? options.solvers.slice(0, MAX_SOLVERS).map(String)
          : undefined,
        maxIterations: MAX_ITERATIONS,
      }),
    [options],
  );
  const { value, error } = useQuery(query, 'problem');
  if (error) return <Callout tone="error">{error}</Callout>;
  const lanes = value?.lanes ?? [];
  const rivals = Array.isArray(options.solvers);
  const curves = rivals ? curvesOf(lanes, 'error') : lanes.flatMap(threeMeasures);
  return (
    <div className="race-figure">
      {options.rhombus === true && <Rhombus />}
      <Curves
        label="Convergence"
        curves={curves}
        height={rivals ? 220 : 280}
        yLabel={rivals ? 'True error' : undefined}
        hideLegend={rivals}
      />
      {lanes.map((lane, index) => (
        <Hint key={index}>
          {rivals && <Swatch index={index} />}
          {rivals && <strong>{lane.solver.split(',')[0]}: </strong>}
          {verdictOf(lane)}
        </Hint>
      ))}
    </div>
  );
}

function threeMeasures({ history }: Lane): Curve[] {
  return [
    { label: 'True error', history, measure: 'error' },
    { label: 'Residual', history, measure: 'residual' },
    { label: 'Estimate', history, measure: 'estimate', style: 'dashed' },
  ];
}

function verdictOf(lane: Lane): string {
  const { iterations, error, eigenvalue, notices } = lane;
  if (error === null) return notices[0]?.replace(/\. [A-Z].*/, '.') ?? '';
  const smallest = eigenvalue === null ? '' : `, μ\u00a0=\u00a0${formatNumber(eigenvalue, 3)}`;
  const outcome = lane.status === 'converged' ? '' : `${laneCells(lane)[1]} after `;
  return `${outcome}${iterations} steps, error ${formatNumber(error, 2)}${smallest}`;
}
