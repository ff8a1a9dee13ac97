import { type CSSProperties, type ReactNode, useId } from 'react';
import { formatNumber } from '../../core/format.ts';
import { positionIn, valueAt } from '../../view/fields.ts';
import { beginGesture, endGesture } from '../state/document.ts';
import { type LabelProps, Row } from './fields.tsx';

interface SliderProps extends LabelProps {
  value: number;
  min: number;
  max: number;
  /** A hundredth of the range by default. */
  step?: number;
  /** A logarithmic slider has a hundred steps, rounded to two digits. */
  log?: boolean;
  /** Called throughout a drag, whose edits to the scene make one undo step. */
  onChange(value: number): void;
  format?(value: number): string;
  /** Replaces the read-out. */
  children?: ReactNode;
  /** A CSS background for the track. */
  track?: string;
}

const STEPS = 100;

function holdGesture(): void {
  beginGesture();
  const held = new AbortController();
  for (const type of ['pointerup', 'pointercancel']) {
    addEventListener(type, () => held.abort(), { signal: held.signal });
  }
  held.signal.addEventListener('abort', endGesture);
}

export function Slider(props: SliderProps): ReactNode {
  const { value, min, max, log, step = (max - min) / STEPS, track } = props;
  const id = useId();
  const share = Math.min(1, Math.max(0, positionIn([min, max], log ? 'log' : 'linear', value)));
  const text = props.format?.(value) ?? formatNumber(value, 3);
  const scale = log
    ? { min: 0, max: STEPS, step: 1, value: Math.round(share * STEPS) }
    : { min, max, step, value };

  function change(setting: number): void {
    if (!log) return props.onChange(setting);
    const exact = valueAt([min, max], 'log', setting / STEPS);
    // Two digits would leave a narrow range stuck between steps.
    props.onChange(Number(exact.toPrecision(max / min > 1e4 ? 2 : 3)));
  }

  return (
    <Row {...props} htmlFor={id}>
      <div className="slider">
        <input
          id={id}
          type="range"
          {...scale}
          className={track && 'ramp'}
          style={{ '--share': share, '--track': track } as CSSProperties}
          disabled={props.disabled}
          aria-valuetext={text}
          onPointerDown={holdGesture}
          onChange={(event) => change(event.target.valueAsNumber)}
        />
        {props.children ?? <span className="slider-value">{text}</span>}
      </div>
    </Row>
  );
}
