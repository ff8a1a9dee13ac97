import { type ReactNode, useCallback, useState } from 'react';
import { type FigureProps, useQuery } from '../../api.ts';
import { Callout, Slider, Switch } from '../../kit/index.tsx';
import { Curves } from './plots.tsx';
import { raceWorker } from './store.ts';

const STEPS = 110;
const TOLERANCE = 1e-12;
const RIVALS = { 'modified-step': 'Modified step', pin: 'One unknown pinned' };

/**
 * Conjugate gradients with incomplete Cholesky on a closed scene, whose load is pushed out of the
 * range by δ. `project` sets the switch, and `rivals` adds the other two treatments.
 */
export default function UnbalancedFigure({ options }: FigureProps): ReactNode {
  const [delta, setDelta] = useState(1e-4);
  const [project, setProject] = useState(options.project === true);
  const rivals = options.rivals === true;
  const query = useCallback(async () => {
    const own = project ? { project: 'Load projected' } : { unprojected: 'Load as it is' };
    const treatments = Object.entries({ ...own, ...(rivals && RIVALS) });
    const { lanes } = await raceWorker.illustrate({
      solvers: treatments.map(([id]) => `cg+ic,singular=${id}`),
      delta,
      tolerance: TOLERANCE,
      maxIterations: STEPS,
    });
    return lanes.map(({ history }, k) => ({
      label: treatments[k][1],
      history,
      measure: 'error' as const,
    }));
  }, [delta, project, rivals]);
  const { value = [], error } = useQuery(query, 'problem');
  if (error) return <Callout tone="error">{error}</Callout>;
  return (
    <div className="race-figure">
      <Curves
        label="True error on a singular system"
        curves={value}
        height={240}
        yLabel="True error"
      />
      <Slider label="Imbalance δ" log min={1e-10} max={0.1} value={delta} onChange={setDelta} />
      <Switch label="Project the load" checked={project} onChange={setProject} />
    </div>
  );
}
