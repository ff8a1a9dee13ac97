import type { ReactNode } from 'react';
import { type OptionSpec, relevantOptions } from '../../../core/options.ts';
import { usePhysics, useScene } from '../../api.ts';
import { Hint, NumberField, Select } from '../../kit/index.tsx';
import { BackendChoice, editSolver } from './backend.tsx';
import { useCatalogue } from './catalogue.ts';

export default function MethodSection(): ReactNode {
  const solver = useScene((scene) => scene.solver) ?? {};
  const catalogue = useCatalogue();
  const physics = usePhysics();
  if (!catalogue) return <Hint>Waiting for the solver.</Hint>;
  const { methods, unfit } = catalogue;
  const method = methods.find(({ id }) => id === solver.method) ?? methods[0];
  return (
    <>
      <Select
        label="Method"
        hideLabel
        value={method.id}
        choices={methods.map(({ id, label, group }) => ({
          id,
          group,
          label: unfit.includes(id) ? `${label} (not for this scene)` : label,
        }))}
        onChange={(id) => editSolver({ method: id, options: {} })}
      />
      <Hint>{method.description}</Hint>
      {relevantOptions(method.options, solver.options).map(([name, spec]) => (
        <div key={name} title={spec.description}>
          <OptionField
            spec={spec}
            value={solver.options?.[name] ?? spec.default}
            onChange={(value) => editSolver({ options: { ...solver.options, [name]: value } })}
          />
        </div>
      ))}
      <NumberField
        label="Tolerance"
        positive
        value={solver.tolerance ?? catalogue.tolerance}
        onChange={(tolerance) => editSolver({ tolerance })}
      />
      <NumberField
        label="Iteration limit"
        integer
        min={1}
        value={solver.maxIterations ?? catalogue.maxIterations}
        onChange={(maxIterations) => editSolver({ maxIterations })}
      />
      {!physics && <BackendChoice />}
    </>
  );
}

interface OptionProps {
  spec: OptionSpec;
  value: string | number;
  onChange(value: string | number): void;
}

export function OptionField({ spec, value, onChange }: OptionProps): ReactNode {
  return spec.kind === 'choice' ? (
    <Select {...spec} value={String(value)} onChange={onChange} />
  ) : (
    <NumberField {...spec} value={Number(value)} onChange={onChange} />
  );
}
