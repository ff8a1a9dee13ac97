import { withFixedPressures } from '../../../methods/transient/bounds.ts';
import type { Frame } from '../../../problem/time.ts';
import type { SolveReport } from '../../../problem/types.ts';
import type { Range } from '../../../view/fields.ts';
import type { FrameState } from '../protocol.ts';

const ranges = new WeakMap<readonly Frame[], Range>();

/** Of the cells at every step, and of the given pressures on the boundary. */
export function pressureRange(frames: readonly Frame[]): Range {
  const known = ranges.get(frames);
  if (known) return known;
  let bounds = frames[frames.length - 1].report.time?.pressure ?? { min: 0, max: 0 };
  for (const problem of new Set(frames.map((frame) => frame.problem))) {
    bounds = withFixedPressures(bounds, { ...problem, links: [] });
  }
  ranges.set(frames, [bounds.min, bounds.max]);
  return [bounds.min, bounds.max];
}

/** The frames of one transient run, and which of them is on show. */
export class Timeline {
  private frames: readonly Frame[] = [];
  /** The whole run's, once it has ended. */
  private report: SolveReport | undefined;
  private shown: Frame | undefined;
  private readonly end: number;
  private readonly show: (
    frame: Frame,
    frames: readonly Frame[],
    state: FrameState,
    report?: SolveReport,
  ) => void;

  constructor(end: number, show: Timeline['show']) {
    this.end = end;
    this.show = show;
  }

  /** Shows the frame nearest to `time`, or else the newest, unless that is on show already. */
  seek(time = Infinity): void {
    const { frames } = this;
    let index = frames.length - 1;
    while (index > 0 && time <= (frames[index - 1].time + frames[index].time) / 2) index--;
    const frame = frames[index];
    if (!frame || frame === this.shown) return;
    this.shown = frame;
    this.show(
      frame,
      frames,
      { index, times: frames.map((each) => each.time), end: this.end },
      this.report && { ...this.report },
    );
  }

  /** Takes new frames. Even if the one on show stays, the slider must learn of them. */
  update(frames: readonly Frame[], time?: number, report?: SolveReport): void {
    this.frames = [...frames];
    this.report = report;
    this.shown = undefined;
    this.seek(time);
  }
}
