import { Play, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import { countRuns, hasSeeds, type SweepPlan } from '../../../scene/sweep/plan.ts';
import type { Scene } from '../../../scene/types.ts';
import { currentModel, useDocument } from '../../api.ts';
import { Button, Callout, Hint, NumberField, Switch } from '../../kit/index.tsx';
import { cancelEnsemble, runEnsemble, useEnsemble } from './ensemble.ts';
import {
  defaultVariation,
  MOST_RUNS,
  planFor,
  type Settings,
  useSettings,
  type Variation,
  variationsFor,
} from './settings.ts';

function planOrFault(scene: Scene, settings: Settings): SweepPlan | string {
  try {
    return planFor(scene, settings);
  } catch (error) {
    return messageOf(error);
  }
}

/** What to vary, and the button that starts or stops the runs. */
export function EnsembleForm(): ReactNode {
  const work = useDocument();
  const settings = useSettings();
  const running = useEnsemble(({ ensemble }) => ensemble?.status === 'running');
  const { scene } = work;
  const names = Object.keys(scene.parameters ?? {});
  const variations = new Map(Object.entries(variationsFor(scene, settings)));
  const plan = planOrFault(scene, settings);
  const random = hasSeeds(scene);

  function vary(name: string, variation?: Variation): void {
    const next = new Map(variations);
    if (variation) next.set(name, variation);
    else next.delete(name);
    useSettings.setState({ variations: Object.fromEntries(next) });
  }

  return (
    <div className="ensemble-form stack">
      <h3>Monte Carlo</h3>
      {random ? (
        <Switch
          label="New rock for each run"
          checked={settings.seeded}
          onChange={(seeded) => useSettings.setState({ seeded })}
        />
      ) : (
        <Hint>Needs a random field, channels, lenses or a network in the scene.</Hint>
      )}
      {random && settings.seeded && (
        <>
          <NumberField
            label="Seeds"
            integer
            min={1}
            max={MOST_RUNS}
            value={settings.seedCount}
            onChange={(seedCount) => useSettings.setState({ seedCount })}
          />
          <NumberField
            label="First seed"
            integer
            min={0}
            max={1e9}
            digits={10}
            value={settings.firstSeed}
            onChange={(firstSeed) => useSettings.setState({ firstSeed })}
          />
        </>
      )}
      <h3>Sweep</h3>
      {names.length === 0 && (
        <Hint>
          Needs a parameter in the scene: a name that its formulas use. Most gallery scenes have
          one.
        </Hint>
      )}
      {names.map((name) => {
        const variation = variations.get(name);
        return (
          <div key={name} className="stack" role="group" aria-label={name}>
            <Switch
              label={`Vary ${name}`}
              checked={variation !== undefined}
              onChange={(on) => vary(name, on ? defaultVariation(scene, name) : undefined)}
            />
            {variation && (
              <VariationFields variation={variation} onChange={(next) => vary(name, next)} />
            )}
          </div>
        );
      })}
      {typeof plan === 'string' && (random || names.length > 0) && (
        <Callout tone="warning">{plan}</Callout>
      )}
      {running ? (
        <Button icon={Square} onClick={cancelEnsemble}>
          Cancel
        </Button>
      ) : (
        <Button
          variant="primary"
          icon={Play}
          disabled={typeof plan === 'string'}
          onClick={() =>
            typeof plan !== 'string' && runEnsemble(work, plan, currentModel()?.mesh.cellCount ?? 1)
          }
        >
          Start{typeof plan !== 'string' && ` ${countOfRuns(countRuns(plan))}`}
        </Button>
      )}
    </div>
  );
}

export function countOfRuns(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'run' : 'runs'}`;
}

function VariationFields(props: {
  variation: Variation;
  onChange(variation: Variation): void;
}): ReactNode {
  const { variation } = props;
  const change = (part: Partial<Variation>): void => props.onChange({ ...variation, ...part });
  return (
    <>
      <NumberField label="From" value={variation.first} onChange={(first) => change({ first })} />
      <NumberField label="To" value={variation.last} onChange={(last) => change({ last })} />
      <NumberField
        label="Values"
        integer
        min={2}
        max={MOST_RUNS}
        value={variation.steps}
        onChange={(steps) => change({ steps })}
      />
      <Switch
        label="In equal ratios"
        checked={variation.logarithmic}
        onChange={(logarithmic) => change({ logarithmic })}
      />
    </>
  );
}
