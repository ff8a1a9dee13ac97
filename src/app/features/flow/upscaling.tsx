import type { ReactNode } from 'react';
import { Facts, Hint } from '../../kit/index.tsx';
import { useUpscaling } from './answers.ts';
import './flow.css';
import { measure } from './measures.ts';
import { Pending } from './pending.tsx';

export function Upscaling(): ReactNode {
  const { value, error } = useUpscaling();
  if (!value) return <Pending error={error} />;
  const { harmonic, geometric, arithmetic } = value;
  const means = [
    ['Harmonic mean', measure(harmonic, 'permeability')],
    ['Geometric mean', measure(geometric, 'permeability')],
    ['Arithmetic mean', measure(arithmetic, 'permeability')],
  ] as const;
  if (value.effective === undefined) {
    return (
      <>
        <Facts rows={means} />
        <Hint>This scene defines no effective value: {value.reason}.</Hint>
      </>
    );
  }
  const spread = Math.log(arithmetic / harmonic);
  const left = (k: number): string =>
    `${100 * Math.min(1, Math.max(0, Math.log(k / harmonic) / spread))}%`;
  return (
    <>
      <Facts
        rows={[
          [
            `Effective, along ${'xyz'[value.axis]}`,
            <b key="value">{measure(value.effective, 'permeability')}</b>,
          ],
          ...means,
        ]}
      />
      {spread > 1e-6 && (
        <div className="bounds-scale" aria-hidden>
          <span style={{ left: 0 }}>H</span>
          <span style={{ left: left(geometric) }}>G</span>
          <span style={{ left: '100%' }}>A</span>
          <i style={{ left: left(value.effective) }} />
        </div>
      )}
      <Hint>Uniform rock of this K would pass the same flow.</Hint>
    </>
  );
}
