import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { BoundaryCondition } from '../../../scene/types.ts';
import { currentModel, useResults, useScene, useUnit } from '../../api.ts';
import { FormulaField, Hint, Segmented } from '../../kit/index.tsx';
import { conditionOf, type Kind, kindOf, setCondition } from './conditions.ts';

/** The net flow through a boundary, in words. */
export function useFlowText(name: string): string {
  const unit = useUnit('rate');
  return useResults(({ totals }) => {
    const flow = totals && Object.hasOwn(totals.flow, name) ? totals.flow[name] : 0;
    if (!totals || Math.abs(flow) <= 1e-12 * totals.inflow) return '';
    return [formatNumber(Math.abs(flow)), unit, flow > 0 ? 'out' : 'in'].filter(Boolean).join(' ');
  });
}

/** A condition of the kind with values of the scene's own order of size. */
function firstCondition(
  kind: Kind,
  name: string,
  old?: BoundaryCondition,
): BoundaryCondition | undefined {
  const model = currentModel();
  if (kind === 'wall' || !model) return undefined;
  const { totals, contours } = useResults.getState();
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

export function BoundaryEditor({ name }: { name: string }): ReactNode {
  const condition = useScene((scene) => conditionOf(scene, name));
  const units = useResults(({ model }) => model?.units);
  if (!units) return null;
  const kind = kindOf(condition);
  const { pressureName, labels } = units;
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
          <FormulaField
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
          <FormulaField
            label="Outside"
            unit={labels.pressure}
            value={robin.pressure}
            onChange={(pressure) => set({ robin: { ...robin, pressure } })}
          />
          <FormulaField
            label="Conductance"
            value={robin.conductance}
            onChange={(conductance) => set({ robin: { ...robin, conductance } })}
          />
          <Hint>A Robin condition: u·n = conductance × (inside − outside).</Hint>
        </>
      );
    }
    if (typeof condition.pressure === 'object') {
      return <Hint>Follows a profile of {condition.pressure.profile.length} points.</Hint>;
    }
    return (
      <>
        <FormulaField
          label="Value"
          unit={labels.pressure}
          value={condition.pressure}
          onChange={(pressure) => set({ pressure })}
        />
        <Hint>A number, or a formula such as 1 - y/2.</Hint>
      </>
    );
  }

  return (
    <div className="stack">
      <Segmented<Kind>
        label={`Condition on ${name}`}
        value={kind}
        choices={kinds}
        onChange={(next) => set(firstCondition(next, name, condition))}
      />
      {values()}
    </div>
  );
}
