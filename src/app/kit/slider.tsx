import { type CSSProperties, type ReactNode, useId, useRef, useState } from 'react';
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
  /** A logarithmic slider has a hundred steps, rounded to two or three digits. */
  log?: boolean;
  /** Called throughout a drag, whose edits to the scene make one undo step. */
  onChange(value: number): void;
  /** Calls `onChange` only when a drag ends, for a change that is too costly to follow. */
  deferred?: boolean;
  format?(value: number): string;
  /** Replaces the read-out. */
  children?: ReactNode;
  /** A CSS background for the track. */
  track?: string;
}

const STEPS = 100;

function holdGesture(onRelease: () => void): void {
  beginGesture();
  const held = new AbortController();
  for (const type of ['pointerup', 'pointercancel']) {
    addEventListener(type, () => held.abort(), { signal: held.signal });
  }
  held.signal.addEventListener('abort', () => {
    onRelease();
    endGesture();
  });
}

export function Slider(props: SliderProps): ReactNode {
  const { min, max, log, step = (max - min) / STEPS, track } = props;
  const [draft, setDraft] = useState<number>();
  const drag = useRef<{ value?: number }>(undefined);
  const value = draft ?? props.value;
  const id = useId();
  const share = Math.min(1, Math.max(0, positionIn([min, max], log ? 'log' : 'linear', value)));
  const text = props.format?.(value) ?? formatNumber(value, 3);
  const scale = log
    ? { min: 0, max: STEPS, step: 1, value: Math.round(share * STEPS) }
    : { min, max, step, value };

  function change(setting: number): void {
    // Two digits would leave a narrow range stuck between steps.
    const digits = max / min > 1e4 ? 2 : 3;
    const next = log ? +valueAt([min, max], 'log', setting / STEPS).toPrecision(digits) : setting;
    if (props.deferred && drag.current) setDraft((drag.current.value = next));
    else props.onChange(next);
  }

  function startDrag(): void {
    drag.current = {};
    holdGesture(() => {
      if (drag.current?.value !== undefined) props.onChange(drag.current.value);
      drag.current = undefined;
      setDraft(undefined);
    });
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
          onPointerDown={startDrag}
          onChange={(event) => change(event.target.valueAsNumber)}
        />
        {props.children ?? <span className="slider-value">{text}</span>}
      </div>
    </Row>
  );
}
