import type { ReactNode } from 'react';
import type { BoundaryCondition } from '../../../scene/types.ts';
import {
  currentModel,
  currentScene,
  inScope,
  useDerived,
  usePhysics,
  useResults,
  useScene,
} from '../../api.ts';
import { Hint, Segmented, Switch } from '../../kit/index.tsx';
import type { Drawing } from '../../solver/protocol.ts';
import { ExpressionField } from '../model/controls.tsx';
import { ConditionEditor } from '../physics/condition-editor.tsx';
import { conditionOf, type Kind, kindOf, setCondition, stretchOf } from './conditions.ts';
import { firstProfile, ProfileEditor, spanOf } from './profile.tsx';
import { StretchFields } from './stretch-fields.tsx';

/** A condition of the kind with values of the scene's own order of size. */
function firstCondition(
  kind: Kind,
  name: string,
  old?: BoundaryCondition,
): BoundaryCondition | undefined {
  const model = currentModel();
  if (kind === 'wall' || !model) return undefined;
  const { totals, contours } = model.physics ? ({} as Drawing) : useResults.getState();
  const { min, max } = model.mesh.bounds;
  const extent = Math.max(...max.map((end, axis) => end - min[axis]));
  const round = (value: number): number => Number(value.toPrecision(1));
  const held =
    old && ('robin' in old ? old.robin.pressure : 'pressure' in old ? old.pressure : undefined);
  const pressure =
    held !== undefined && typeof held !== 'object' ? held : round(contours?.range[0] ?? 0);
  if (kind === 'pressure') return { pressure };
  if (kind === 'flux') {
    const total = totals?.flow[name] || -(totals?.inflow || 1);
    return { flux: round(total / extent ** (model.mesh.dimension - 1)) };
  }
  const [low, high] = model.permeabilityRange;
  const typical = Math.sqrt(low * high) * model.units.mobility;
  return { robin: { pressure, conductance: round(typical / extent) } };
}

export default function BoundaryEditor({ name }: { name: string }): ReactNode {
  const physics = usePhysics();
  const stretch = useDerived(() => stretchOf(currentScene(), name));
  return (
    <div className="stack">
      {physics && <ConditionEditor name={name} physics={physics} />}
      {physics && inScope('drive') && <h3>Darcy flow</h3>}
      {inScope('drive') && <DarcyCondition name={name} />}
      {Object.keys(stretch).length > 0 && <StretchFields name={name} stretch={stretch} />}
    </div>
  );
}

function DarcyCondition({ name }: { name: string }): ReactNode {
  const condition = useScene((scene) => conditionOf(scene, name));
  const units = useResults(({ model }) => model?.units);
  if (!units) return null;
  const kind = kindOf(condition);
  const { id, pressureName, labels } = units;
  const set = (next?: BoundaryCondition): void => setCondition(name, next);
  const kinds = [
    { id: 'wall', label: 'No flow' },
    { id: 'pressure', label: pressureName },
    { id: 'flux', label: 'Flux' },
    { id: 'robin', label: 'Leaky' },
  ] as const;

  function values(): ReactNode {
    if (!condition || kind === 'wall') return <Hint>Nothing crosses this boundary.</Hint>;
    if ('flux' in condition) {
      return (
        <>
          <ExpressionField
            label="Outward flux"
            unit={labels.velocity}
            value={condition.flux}
            onChange={(flux) => set({ flux })}
          />
          <Hint>Negative flows in. A number, or a formula in x, y, z.</Hint>
        </>
      );
    }
    if ('robin' in condition) {
      const { robin } = condition;
      return (
        <>
          <ExpressionField
            label="Outside"
            unit={labels.pressure}
            value={robin.pressure}
            onChange={(pressure) => set({ robin: { ...robin, pressure } })}
          />
          <ExpressionField
            label="Conductance"
            unit={{ unitless: '', hydrogeology: '1/day', reservoir: 'm/day/bar' }[id]}
            value={robin.conductance}
            onChange={(conductance) => set({ robin: { ...robin, conductance } })}
          />
          <Hint>A Robin condition: u·n = conductance × (inside − outside).</Hint>
        </>
      );
    }
    const { pressure } = condition;
    const profile = typeof pressure === 'object' ? pressure.profile : undefined;
    const level = profile ? Math.min(...profile.map(([, p]) => p)) : Number(pressure) || 0;
    const [left, right] = spanOf(name);
    return (
      <>
        {typeof pressure === 'object' ? (
          <ProfileEditor
            name={name}
            profile={pressure.profile}
            onChange={(next) => set({ pressure: { profile: next } })}
          />
        ) : (
          <>
            <ExpressionField
              label="Value"
              unit={labels.pressure}
              value={pressure}
              onChange={(next) => set({ pressure: next })}
            />
            <Hint>A number, or a formula such as 1 - y/2.</Hint>
          </>
        )}
        {(profile || right > left) && (
          <Switch
            label="Follow a water table"
            checked={profile !== undefined}
            onChange={(on) =>
              set({ pressure: on ? { profile: firstProfile(name, level) } : level })
            }
          />
        )}
      </>
    );
  }

  return (
    <>
      <Segmented<Kind>
        label={`Condition on ${name}`}
        value={kind}
        choices={kinds}
        onChange={(next) => set(firstCondition(next, name, condition))}
      />
      {values()}
    </>
  );
}
