import { ChevronDown } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import type { Icon } from '../plugin/types.ts';
import { type LabelProps, Row } from './fields.tsx';

interface ChoiceProps<T extends string> extends LabelProps {
  value: T;
  choices: readonly { readonly id: T; readonly label: string; readonly group?: string }[];
  onChange(id: NoInfer<T>): void;
}

export function Select<T extends string>(props: ChoiceProps<T>): ReactNode {
  const id = useId();
  return (
    <Row {...props} htmlFor={id}>
      <div className="select">
        <select
          id={id}
          value={props.value}
          disabled={props.disabled}
          onChange={(event) => props.onChange(event.target.value as T)}
        >
          {[...new Set(props.choices.map(({ group }) => group))].map((group) => {
            const options = props.choices
              .filter((choice) => choice.group === group)
              .map((choice) => (
                <option key={choice.id} value={choice.id}>
                  {choice.label}
                </option>
              ));
            return group ? (
              <optgroup key={group} label={group}>
                {options}
              </optgroup>
            ) : (
              options
            );
          })}
        </select>
        <ChevronDown size={14} aria-hidden />
      </div>
    </Row>
  );
}

/** A few short choices side by side. The label is for screen readers. */
export function Segmented<T extends string>(props: ChoiceProps<T>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={props.label}>
      {props.choices.map((choice) => (
        <label key={choice.id}>
          <input
            type="radio"
            name={name}
            checked={choice.id === props.value}
            disabled={props.disabled}
            onChange={() => props.onChange(choice.id)}
          />
          {choice.label}
        </label>
      ))}
    </div>
  );
}

interface SwitchProps extends Omit<LabelProps, 'hideLabel'> {
  checked: boolean;
  onChange(checked: boolean): void;
  icon?: Icon;
}

export function Switch({
  label,
  checked,
  onChange,
  disabled,
  icon: Glyph,
}: SwitchProps): ReactNode {
  return (
    <label className="switch">
      {Glyph && <Glyph size={16} aria-hidden />}
      <span>{label}</span>
      <input
        type="checkbox"
        role="switch"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
    </label>
  );
}
