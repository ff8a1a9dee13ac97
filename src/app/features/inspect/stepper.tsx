import { ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { formatCount } from '../../../core/format.ts';
import { IconButton, Slider } from '../../kit/index.tsx';

/** Playing takes about this long, unless there are few steps; and makes at most so many stops. */
const PLAY_MS = 8000;
const LONGEST_STOP_MS = 700;
const MOST_STOPS = 100;

interface StepperProps {
  /** What one step is, such as "cell". */
  noun: string;
  value: number;
  last: number;
  /** Playing waits while the picture is behind. */
  busy: boolean;
  onChange(value: number): void;
}

export function Stepper({ noun, value, last, busy, onChange }: StepperProps): ReactNode {
  const [wanted, setWanted] = useState(false);
  const playing = wanted && value < last;

  useEffect(() => {
    if (!playing || busy) return;
    const stride = Math.ceil(last / MOST_STOPS);
    const timer = setTimeout(
      () => onChange(Math.min(last, value + stride)),
      Math.min(LONGEST_STOP_MS, (PLAY_MS * stride) / last),
    );
    return () => clearTimeout(timer);
  }, [playing, busy, value, last, onChange]);

  function go(to: number, play = false): void {
    setWanted(play);
    onChange(Math.min(last, Math.max(0, to)));
  }

  return (
    <div className="inline stepper">
      <IconButton
        icon={playing ? Pause : Play}
        label={playing ? 'Pause' : 'Play'}
        onClick={() => (playing ? go(value) : go(value < last ? value : 0, true))}
      />
      <IconButton icon={ChevronLeft} label={`Previous ${noun}`} onClick={() => go(value - 1)} />
      <IconButton icon={ChevronRight} label={`Next ${noun}`} onClick={() => go(value + 1)} />
      <Slider
        label={`Number of ${noun}s`}
        hideLabel
        value={value}
        min={0}
        max={Math.max(1, last)}
        step={1}
        onChange={go}
        format={(at) => `${noun} ${formatCount(at)} of ${formatCount(last)}`}
      />
    </div>
  );
}
