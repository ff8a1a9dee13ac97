import { Orbit } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Coefficient, TensorSpec } from '../../../scene/types.ts';
import { showEllipses } from '../anisotropy/settings.ts';
import { Segmented, Switch } from '../../kit/index.tsx';
import { axisNames } from '../model/measures.ts';
import type { SpecProps } from './chooser.tsx';
import { PartField } from './coefficient.tsx';
import { AngleField } from './geometry-fields.tsx';
import { hasPlaneMesh } from '../../api.ts';

const FORMS = [
  { id: 'principal', label: 'Rotated' },
  { id: 'diagonal', label: 'Diagonal' },
  { id: 'matrix', label: 'Matrix' },
] as const;
type Form = (typeof FORMS)[number]['id'];

const PRINCIPAL_NAMES = ['Along', 'Across', 'Vertical'];

function isMatrix(spec: TensorSpec): spec is Coefficient[][] {
  return Array.isArray(spec) && Array.isArray(spec[0]);
}

function diagonalOf(spec: TensorSpec): Coefficient[] {
  if (isMatrix(spec)) return spec.map((row, i) => row[i]);
  return Array.isArray(spec) ? spec : spec.principal;
}

/** Another form with the same principal values or diagonal. */
function inForm(form: Form, diagonal: Coefficient[]): TensorSpec {
  if (form === 'principal') return { principal: diagonal, angle: 0 };
  if (form === 'diagonal') return diagonal;
  return diagonal.map((entry, i) => diagonal.map((_, j) => (i === j ? entry : 0)));
}

export function TensorFields({ spec, quantity, onChange }: SpecProps<TensorSpec>): ReactNode {
  const axes = axisNames();
  const diagonal = diagonalOf(spec);
  const ellipses = showEllipses.use();

  function entry(
    label: string,
    value: Coefficient,
    set: (next: Coefficient) => TensorSpec,
  ): ReactNode {
    return (
      <PartField
        key={label}
        scalar
        {...{ label, quantity }}
        spec={value}
        onChange={(next) => onChange(set(next as Coefficient))}
      />
    );
  }

  function entries(): ReactNode {
    if (isMatrix(spec)) {
      const withPair = (i: number, j: number, next: Coefficient): Coefficient[][] =>
        spec.map((row, r) =>
          row.map((old, c) => (Math.min(r, c) === i && Math.max(r, c) === j ? next : old)),
        );
      return spec.flatMap((row, i) =>
        row.map(
          (value, j) =>
            j >= i && entry(`K ${axes[i]}${axes[j]}`, value, (next) => withPair(i, j, next)),
        ),
      );
    }
    if (Array.isArray(spec)) {
      return diagonal.map((value, i) =>
        entry(`K ${axes[i]}`, value, (next) => diagonal.with(i, next)),
      );
    }
    const { angle = 0 } = spec;
    return (
      <>
        {diagonal.map((value, i) =>
          entry(PRINCIPAL_NAMES[i], value, (next) => ({
            ...spec,
            principal: diagonal.with(i, next),
          })),
        )}
        {typeof angle !== 'object' && (
          <AngleField
            label="Angle"
            value={angle}
            onChange={(next) => onChange({ ...spec, angle: next })}
          />
        )}
      </>
    );
  }

  return (
    <>
      <Segmented<Form>
        label="Form of the tensor"
        value={isMatrix(spec) ? 'matrix' : Array.isArray(spec) ? 'diagonal' : 'principal'}
        choices={FORMS}
        onChange={(form) => onChange(inForm(form, diagonal))}
      />
      {entries()}
      {hasPlaneMesh() && (
        <Switch label="Show ellipses" icon={Orbit} checked={ellipses} onChange={showEllipses.set} />
      )}
    </>
  );
}
