import type { ReactNode } from 'react';
import type { Slice } from '../../view/sheet.ts';
import { Segmented, Slider } from '../kit/index.tsx';

export const MIDDLE_PLAN: Slice = { axis: 2, share: 0.5 };

const AXES = ['x', 'y', 'z'].map((label, axis) => ({ id: String(axis), label }));

/** Chooses the plane on which a solid is shown. */
export function SliceControls(props: { slice: Slice; onChange(slice: Slice): void }): ReactNode {
  const { slice, onChange } = props;
  return (
    <div className="inline slice-controls">
      <Slider
        label="Slice"
        min={0}
        max={1}
        value={slice.share}
        format={(share) => `${Math.round(100 * share)}%`}
        deferred
        onChange={(share) => onChange({ ...slice, share })}
      />
      <Segmented
        label="Slice across"
        value={String(slice.axis)}
        choices={AXES}
        onChange={(axis) => onChange({ ...slice, axis: Number(axis) })}
      />
    </div>
  );
}
