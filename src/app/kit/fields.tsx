import { type ReactNode, useId, useState } from 'react';
import { formatNumber } from '../../core/format.ts';
import type { Formula } from '../../scene/types.ts';

export interface LabelProps {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  disabled?: boolean;
}

/** A label beside its control, whose id is `htmlFor`. */
export function Row(props: LabelProps & { htmlFor: string; children: ReactNode }): ReactNode {
  return (
    <div className={props.hideLabel ? 'row bare' : 'row'}>
      <label htmlFor={props.htmlFor} className={props.hideLabel ? 'visually-hidden' : undefined}>
        {props.label}
      </label>
      <div className="row-control">{props.children}</div>
    </div>
  );
}

interface FieldProps<T> extends LabelProps {
  value: T;
  /** Called on Enter or on leaving the field, and only with a changed, valid value. */
  onChange(value: T): void;
  unit?: string;
  placeholder?: string;
}

/** `check` returns what is wrong with the text, if anything. */
export function TextField(
  props: FieldProps<string> & { check?(text: string): string | undefined },
): ReactNode {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [fault, setFault] = useState<string>();

  function reset(): void {
    setDraft(undefined);
    setFault(undefined);
  }

  function commit(): void {
    if (draft === undefined || draft === props.value) return reset();
    const found = props.check?.(draft);
    if (found) return setFault(found);
    reset();
    props.onChange(draft);
  }

  return (
    <Row {...props} htmlFor={id}>
      <div className="input">
        <input
          id={id}
          value={draft ?? props.value}
          placeholder={props.placeholder}
          disabled={props.disabled}
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          aria-invalid={fault !== undefined}
          aria-describedby={fault && `${id}-fault`}
          onChange={(event) => setDraft(event.target.value)}
          onFocus={(event) => event.target.select()}
          onBlur={commit}
          onKeyDown={({ key }) => {
            if (key === 'Enter') commit();
            if (key === 'Escape') reset();
          }}
        />
        {props.unit && <span className="unit">{props.unit}</span>}
      </div>
      {fault && (
        <p className="fault" id={`${id}-fault`} role="alert">
          {fault}
        </p>
      )}
    </Row>
  );
}

function readNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text.replaceAll('−', '-'));
}

interface NumberProps extends FieldProps<number> {
  min?: number;
  max?: number;
  positive?: boolean;
  integer?: boolean;
  /** Significant digits shown; 8 by default. */
  digits?: number;
}

export function NumberField(props: NumberProps): ReactNode {
  const { min = -Infinity, max = Infinity, digits = 8 } = props;
  function check(text: string): string | undefined {
    const value = readNumber(text);
    if (!Number.isFinite(value)) return 'Enter a number.';
    if (props.integer && !Number.isInteger(value)) return 'Enter a whole number.';
    if (props.positive && value <= 0) return 'Must be above 0.';
    if (value < min) return `At least ${formatNumber(min)}.`;
    return value > max ? `At most ${formatNumber(max)}.` : undefined;
  }
  return (
    <TextField
      {...props}
      value={formatNumber(props.value, digits)}
      check={check}
      onChange={(text) => props.onChange(readNumber(text))}
    />
  );
}

/** A number or an expression. The scene's own checks report a faulty expression. */
export function FormulaField(props: FieldProps<Formula>): ReactNode {
  const { value, onChange } = props;
  return (
    <TextField
      {...props}
      value={typeof value === 'number' ? formatNumber(value, 12) : value}
      check={(text) => (text.trim() ? undefined : 'Enter a number or a formula.')}
      onChange={(text) => {
        const number = readNumber(text);
        onChange(Number.isFinite(number) ? number : text.trim());
      }}
    />
  );
}
