import type { ReactNode } from 'react';
import { findRecord, type OptionSpec, relevantOptions } from '../../../core/options.ts';
import { usePhysics, useScene } from '../../api.ts';
import { Hint, NumberField, Select } from '../../kit/index.tsx';
import { BackendChoice, editSolver } from './backend.tsx';
import { isMultiscale, useCatalogue } from './catalogue.ts';
import './solver.css';

/** These options pass from one multiscale method to the next. */
const SKELETON = ['macroCells', 'boxes', 'pieces'];
/** A multiscale method has many options, and the others are folded away. */
const LEADING = [...SKELETON, 'degree'];

export default function MethodSection(): ReactNode {
  const solver = useScene((scene) => scene.solver) ?? {};
  const catalogue = useCatalogue();
  const physics = usePhysics();
  if (!catalogue) return <Hint>Waiting for the solver.</Hint>;
  const { methods, unfit } = catalogue;
  const method = methods.find(({ id }) => id === solver.method) ?? methods[0];
  const options = relevantOptions(method.options, solver.options);
  const isLong = isMultiscale(method) && options.length > LEADING.length;
  const folded = options.filter(([name]) => isLong && !LEADING.includes(name));
  const field = ([name, spec]: [string, OptionSpec]): ReactNode => (
    <div key={name} title={spec.description}>
      <OptionField
        spec={spec}
        value={solver.options?.[name] ?? spec.default}
        onChange={(value) => editSolver({ options: { ...solver.options, [name]: value } })}
      />
    </div>
  );
  const common = (
    <>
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
  function choose(id: string): void {
    const schema = findRecord(methods, id, 'method').options;
    const kept = Object.entries(solver.options ?? {}).filter(
      ([name]) => SKELETON.includes(name) && name in schema,
    );
    editSolver({ method: id, options: Object.fromEntries(kept) });
  }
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
        onChange={choose}
      />
      <Hint>{method.description}</Hint>
      {options.filter((option) => !folded.includes(option)).map(field)}
      {isMultiscale(method) ? (
        <details className="more-options">
          <summary>More options</summary>
          <div className="stack">
            {folded.map(field)}
            {common}
          </div>
        </details>
      ) : (
        common
      )}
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
