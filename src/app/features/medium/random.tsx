import type { ReactNode } from 'react';
import type { RandomField } from '../../../scene/types.ts';
import { Select, Slider } from '../../kit/index.tsx';
import { Amount, ExpressionField, SeedField } from '../model/controls.tsx';
import type { SpecProps } from './chooser.tsx';
import { useQuantityUnit } from './coefficient.tsx';
import { isNarrow } from './kinds.ts';
import { AngleField, LengthFields } from './geometry-fields.tsx';

const COVARIANCES = [
  { id: 'exponential', label: 'Exponential (rough)' },
  { id: 'matern', label: 'Matérn' },
  { id: 'gaussian', label: 'Gaussian (smooth)' },
] as const;

export function RandomFields({ spec, quantity, onChange }: SpecProps<RandomField>): ReactNode {
  const set = (change: Partial<RandomField>): void => onChange({ random: { ...spec, ...change } });
  return (
    <>
      <Select
        label="Covariance"
        value={spec.covariance ?? 'exponential'}
        choices={COVARIANCES}
        onChange={(covariance) => set({ covariance })}
      />
      {spec.covariance === 'matern' && (
        <Slider
          label="Smoothness"
          min={0.25}
          max={5}
          step={0.25}
          value={spec.smoothness ?? 1.5}
          onChange={(smoothness) => set({ smoothness })}
        />
      )}
      <ExpressionField
        label="Geometric mean"
        unit={useQuantityUnit(quantity)}
        value={spec.mean ?? 1}
        onChange={(mean) => set({ mean })}
      />
      <Amount
        label="Variance of ln"
        range={[0, isNarrow(quantity) ? 0.1 : 8]}
        step={isNarrow(quantity) ? 0.005 : 0.1}
        value={spec.variance ?? 1}
        onChange={(variance) => set({ variance })}
      />
      <LengthFields label="Length" value={spec.length} onChange={(length) => set({ length })} />
      <AngleField label="Rotation" value={spec.angle ?? 0} onChange={(angle) => set({ angle })} />
      <SeedField value={spec.seed} onChange={(seed) => set({ seed })} />
    </>
  );
}
