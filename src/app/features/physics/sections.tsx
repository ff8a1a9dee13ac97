import type { ReactNode } from 'react';
import type { CoefficientSpec } from '../../../problem/physics.ts';
import { defaultOf } from '../../../scene/physics/values.ts';
import type { Formula, PermeabilitySpec } from '../../../scene/types.ts';
import { editScene, usePhysics, useScene } from '../../api.ts';
import { Switch } from '../../kit/index.tsx';
import { PartField } from '../medium/coefficient.tsx';
import { Amount, ExpressionField } from '../model/controls.tsx';
import { axisNames } from '../model/measures.ts';
import { ValueFields } from './value-fields.tsx';

export function Materials(): ReactNode {
  return usePhysics()
    ?.coefficients.filter(({ role = 'material' }) => role === 'material')
    .map((spec) => <CoefficientField key={spec.id} spec={spec} />);
}

export function Loads(): ReactNode {
  return usePhysics()
    ?.coefficients.filter(({ role = 'material' }) => role !== 'material')
    .map((spec) => <CoefficientField key={spec.id} spec={spec} />);
}

function CoefficientField({ spec }: { spec: CoefficientSpec }): ReactNode {
  const { id, label, type, role, slider } = spec;
  const fallback = defaultOf(spec, axisNames().length);
  const value = useScene(({ coefficients }) => coefficients?.[id]) ?? fallback;
  const set = (next: unknown): void =>
    editScene(({ coefficients }) => ({
      coefficients: { ...coefficients, [id]: next as PermeabilitySpec },
    }));

  function field(): ReactNode {
    if (role === 'setting') {
      const common = { label, value: value as Formula, onChange: set };
      if (!slider) return <ExpressionField {...common} />;
      return <Amount {...common} range={slider} log={spec.scale === 'log'} />;
    }
    if (type === 'scalar' || type === 'tensor') {
      return <PartField label={label} quantity={spec} spec={value} onChange={set} />;
    }
    const driven = spec.fromDarcy && value === 'darcy';
    const own = Array.isArray(fallback) ? fallback : axisNames().map(() => 0);
    return (
      <>
        {spec.fromDarcy && (
          <Switch
            label={`${label} from Darcy flow`}
            checked={Boolean(driven)}
            onChange={(on) => set(on ? 'darcy' : own)}
          />
        )}
        {!driven && <ValueFields<unknown> spec={spec} value={value} onChange={set} />}
      </>
    );
  }

  return (
    <div className="stack" title={spec.description}>
      {field()}
    </div>
  );
}
