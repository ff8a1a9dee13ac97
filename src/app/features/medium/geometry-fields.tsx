import type { ReactNode } from 'react';
import type { Formula } from '../../../scene/types.ts';
import { useResults } from '../../api.ts';
import { Amount } from '../model/controls.tsx';
import { axisNames, domainBox, useUnits } from '../model/measures.ts';

interface FormulaProps {
  label: string;
  value: Formula;
  onChange(value: Formula): void;
}

/** Slides from a small share of the domain's longest side to all of it. */
export function LengthField(props: FormulaProps): ReactNode {
  const longest = useResults(() => Math.max(...domainBox().size));
  return <Amount {...props} log unit={useUnits().labels.length} range={[longest / 300, longest]} />;
}

export function AngleField(props: FormulaProps): ReactNode {
  return <Amount {...props} unit="°" range={[-90, 90]} step={1} />;
}

/** A length for each axis. Where the scene gives fewer, the last serves the rest. */
export function LengthFields(props: {
  label: string;
  value: Formula | Formula[];
  onChange(lengths: Formula[]): void;
}): ReactNode {
  const given = [props.value].flat();
  const axes = useResults(() => axisNames().join(''));
  const lengths = [...axes].map((_, axis) => given[Math.min(axis, given.length - 1)]);
  return lengths.map((length, axis) => (
    <LengthField
      key={axis}
      label={`${props.label} ${axes[axis]}`}
      value={length}
      onChange={(next) => props.onChange(lengths.with(axis, next))}
    />
  ));
}
