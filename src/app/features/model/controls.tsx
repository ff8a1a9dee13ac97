import { ChevronRight, Dices } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import type { Formula } from '../../../scene/types.ts';
import { beginGesture, editScene, endGesture } from '../../api.ts';
import { FormulaField, IconButton, NumberField, Slider } from '../../kit/index.tsx';
import { inGesture } from '../../state/document.ts';
import { axisNames } from './measures.ts';
import { parametersFor } from './parameters.ts';

const MOST_SEED = 9999;

/** Makes one undo step of several edits. */
export function asOneEdit(edits: () => void): void {
  // A field commits as it loses focus, which the start of a drag makes it do.
  if (inGesture()) return edits();
  beginGesture();
  try {
    edits();
  } finally {
    endGesture();
  }
}

/** A number or a formula, whose unknown names become parameters. `onChange` must edit the scene. */
export function ExpressionField(props: ComponentProps<typeof FormulaField>): ReactNode {
  const change = (formula: Formula): void =>
    asOneEdit(() => {
      props.onChange(formula);
      editScene((scene) => ({ parameters: parametersFor(scene, props.value, formula) }));
    });
  return <FormulaField {...props} onChange={change} />;
}

interface AmountProps {
  label: string;
  value: Formula;
  unit?: string;
  /** Of the slider. The field beside it takes any value. */
  range: readonly [number, number];
  step?: number;
  log?: boolean;
  onChange(value: Formula): void;
}

/** A slider with a field. While the field holds a formula, there is no slider. */
export function Amount({ range, step, log, ...field }: AmountProps): ReactNode {
  const { label, value, onChange } = field;
  if (typeof value === 'string') return <ExpressionField {...field} />;
  return (
    <div className="amount">
      <Slider {...{ label, value, step, log, onChange }} min={range[0]} max={range[1]}>
        <ExpressionField {...field} hideLabel />
      </Slider>
    </div>
  );
}

export function SeedField(props: { value: number; onChange(seed: number): void }): ReactNode {
  // Any of the others, so that a throw always changes something.
  const roll = (): void =>
    props.onChange((props.value + 1 + Math.floor(Math.random() * MOST_SEED)) % (MOST_SEED + 1));
  return (
    <div className="inline top">
      <NumberField label="Seed" integer min={0} digits={15} {...props} />
      <IconButton icon={Dices} label="Throw the dice" onClick={roll} />
    </div>
  );
}

interface VectorProps extends Omit<ComponentProps<typeof NumberField>, 'value' | 'onChange'> {
  value: readonly number[];
  /** The mesh's axes by default. */
  names?: readonly string[];
  onChange(value: number[]): void;
}

/** A field for each axis. */
export function VectorField({
  label,
  unit,
  names = axisNames(),
  ...props
}: VectorProps): ReactNode {
  const { value, hideLabel, onChange } = props;
  return (
    <div className={`row vector ${hideLabel ? 'bare' : ''}`}>
      {!hideLabel && <span>{unit ? `${label} (${unit})` : label}</span>}
      <div className="inline top">
        {value.map((entry, axis) => (
          <NumberField
            key={axis}
            {...props}
            label={`${label} ${names[axis] ?? 'z'}`}
            hideLabel
            unit={[names[axis] ?? 'z', hideLabel && unit].filter(Boolean).join(', ')}
            value={entry}
            onChange={(next) => onChange(value.with(axis, next))}
          />
        ))}
      </div>
    </div>
  );
}

interface FoldProps {
  label: string;
  /** Shown at the right of the label. */
  note?: ReactNode;
  /** With `onToggle`, the caller says whether it is open. */
  open?: boolean;
  onToggle?(open: boolean): void;
  children: ReactNode;
}

/** A line that opens to show its children. */
export function Fold(props: FoldProps): ReactNode {
  const [own, setOwn] = useState(false);
  const { open = own, onToggle = setOwn } = props;
  return (
    <div className="fold">
      <button type="button" aria-expanded={open} onClick={() => onToggle(!open)}>
        <ChevronRight size={14} aria-hidden />
        <strong>{props.label}</strong> <span className="unit">{props.note}</span>
      </button>
      {open && (
        <div className="stack nested" role="group" aria-label={props.label}>
          {props.children}
        </div>
      )}
    </div>
  );
}
