import { ChartSpline, Pause, Play } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { useResults, useUnit } from '../../api.ts';
import { IconButton, Slider } from '../../kit/index.tsx';
import { shownTime } from '../../state/view.ts';
import { History } from './history.tsx';
import { showHistory } from './settings.ts';
import './time.css';

/** A run plays in this time, or faster if that would hold a frame for longer than the second. */
const RUN_MS = 6000;
const LONGEST_FRAME_MS = 400;

/** Moves the wished time along the frames. The worker skips those that it cannot keep up with. */
function play(onEnd: () => void): () => void {
  const { index = 0, times = [] } = useResults.getState().frame ?? {};
  let position = index >= times.length - 1 ? 0 : index;
  let before: number | undefined;
  let request = requestAnimationFrame(function tick(now) {
    const { frame, status } = useResults.getState();
    const last = (frame?.times.length ?? 0) - 1;
    position += (now - (before ?? now)) / Math.min(RUN_MS / last, LONGEST_FRAME_MS);
    before = now;
    if (!frame || (position >= last && status !== 'solving')) {
      shownTime.set(null);
      return onEnd();
    }
    position = Math.min(position, last);
    const time = frame.times[Math.floor(position)];
    if (time !== shownTime.get()) shownTime.set(time);
    request = requestAnimationFrame(tick);
  });
  return () => cancelAnimationFrame(request);
}

export default function Player(): ReactNode {
  const frame = useResults((results) => results.frame);
  const wished = shownTime.use();
  const plotted = showHistory.use();
  const unit = useUnit('time');
  const [playing, setPlaying] = useState(false);
  useEffect(() => (playing ? play(() => setPlaying(false)) : undefined), [playing]);

  const { index = 0, times = [0], end = 0 } = frame ?? {};
  const last = times.length - 1;
  // The thumb follows the hand at once, and the read-out follows the picture.
  const thumb = wished !== null && times.includes(wished) ? times.indexOf(wished) : index;
  return (
    <section className="time-player" aria-label="Time">
      <div className="time-controls">
        <IconButton
          icon={playing ? Pause : Play}
          label={playing ? 'Pause' : 'Play'}
          disabled={!frame}
          onClick={() => setPlaying(!playing)}
        />
        <Slider
          label="Time"
          hideLabel
          disabled={!frame}
          value={thumb}
          min={0}
          max={Math.max(last, 1)}
          step={1}
          format={(k) => `t = ${formatNumber(times[k] ?? 0)} ${unit}`.trim()}
          onChange={(k) => {
            setPlaying(false);
            shownTime.set(k >= last ? null : times[k]);
          }}
        >
          <data className="time-now" value={frame?.times[index]} data-testid="Time">
            <i>t</i> = <b>{formatNumber(times[index])}</b> of {formatNumber(end)} {unit}
          </data>
        </Slider>
        <IconButton
          icon={ChartSpline}
          label="Plot against time"
          aria-pressed={plotted}
          onClick={() => showHistory.set(!plotted)}
        />
      </div>
      {plotted && <History />}
    </section>
  );
}
