import type { ReactNode } from 'react';
import type { ValueSpec } from '../../../problem/physics.ts';
import { defaultOf } from '../../../scene/physics/values.ts';
import type { Formula } from '../../../scene/types.ts';
import { ExpressionField } from '../model/controls.tsx';
import { axisNames } from '../model/measures.ts';

interface ValueProps<T> {
  spec: ValueSpec;
  /** Its default, if absent. Parts that are patterns or files show as blanks. */
  value: T | T[] | undefined;
  onChange(value: Formula | (T | Formula)[]): void;
}

/** A field for a scalar, or one for each part of a vector or of a complex number. */
export function ValueFields<T>({ spec, value, onChange }: ValueProps<T>): ReactNode {
  const axes = axisNames();
  const given = value ?? defaultOf(spec, axes.length);
  const text = (part: unknown): Formula => (typeof part === 'object' ? '' : (part as Formula));
  if (spec.type !== 'vector' && spec.type !== 'complex') {
    return <ExpressionField label={spec.label} value={text(given)} onChange={onChange} />;
  }
  const names = spec.type === 'vector' ? axes : ['re', 'im'];
  const listed: (T | Formula)[] = Array.isArray(given) ? given : [given];
  const parts = names.map((_, k) => listed[k] ?? 0);
  return (
    <div className="row vector" title={spec.description}>
      <span>{spec.label}</span>
      <div className="inline top">
        {parts.map((part, k) => (
          <ExpressionField
            key={names[k]}
            label={`${spec.label} ${names[k]}`}
            hideLabel
            unit={names[k]}
            value={text(part)}
            onChange={(next) => onChange(parts.with(k, next))}
          />
        ))}
      </div>
    </div>
  );
}
