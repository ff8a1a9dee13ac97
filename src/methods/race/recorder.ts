import type { Iterate } from '../../linalg/solvers.ts';
import type { TrueError } from '../../linalg/true-error.ts';
import type { ErrorNorm, Lane, Sample } from './types.ts';

/** A history keeps every iterate up to this many, and about as many again at each tripling. */
const DENSE_SAMPLES = 200;
const REPORT_MS = 120;

/** An iterate that stays on a device has no `solution`. */
export type Sighting = Omit<Iterate, 'solution'> & Partial<Pick<Iterate, 'solution'>>;

/** Times one lane, with the clock stopped while errors are measured and reported. */
export class Recorder {
  private lane: Lane;
  private readonly history: Sample[] = [];
  private readonly truth: TrueError | undefined;
  private readonly onLane: (lane: Lane) => void;
  private started = performance.now();
  private due = 0;
  private last: Sample | undefined;
  private prepared = false;

  constructor(
    solver: string,
    errorNorm: ErrorNorm,
    truth: TrueError | undefined,
    onLane: (lane: Lane) => void,
  ) {
    this.truth = truth;
    this.onLane = onLane;
    this.lane = {
      solver,
      status: 'running',
      notices: [],
      iterations: 0,
      seconds: { setUp: 0, iterate: 0 },
      bytes: 0,
      errorNorm,
      residual: null,
      error: null,
      eigenvalue: null,
      history: [],
    };
    onLane(this.lane);
  }

  private secondsAt(now: number): number {
    // Rounding in the pauses must not turn the clock back.
    return Math.max((now - this.started) / 1000, this.last?.seconds ?? 0);
  }

  endSetUp(bytes = 0): void {
    this.prepared = true;
    this.lane = {
      ...this.lane,
      bytes,
      seconds: { setUp: this.secondsAt(performance.now()), iterate: 0 },
    };
  }

  see({ iteration, residual, solution, estimate, eigenvalue }: Sighting): void {
    const paused = performance.now();
    const seconds = this.secondsAt(paused);
    const { history, lane } = this;
    const kept = iteration % Math.ceil((iteration + 1) / DENSE_SAMPLES) === 0;
    const error = kept && solution ? this.errorOf(solution) : null;
    this.last = { iteration, seconds, residual, error, estimate: finite(estimate) };
    if (history.at(-1)?.iteration === iteration) history.pop();
    if (kept) history.push(this.last);
    this.lane = {
      ...lane,
      iterations: iteration,
      seconds: { ...lane.seconds, iterate: seconds - lane.seconds.setUp },
      eigenvalue: finite(eigenvalue),
    };
    if (paused > this.due) {
      this.onLane({ ...this.lane, history: [...history] });
      this.due = performance.now() + REPORT_MS;
    }
    this.started += performance.now() - paused;
  }

  /** `judge` gives the true residual of the solution, off the clock. */
  finish(
    ending: Pick<Lane, 'status'> & {
      notices?: readonly string[];
      bytes?: number;
      solution?: Float64Array;
    },
    judge: (solution: Float64Array) => number,
  ): Lane {
    const { status, notices = [], bytes = 0, solution } = ending;
    if (!this.prepared && status !== 'refused') this.endSetUp();
    const { history, last, lane } = this;
    const error = last && solution ? this.errorOf(solution) : null;
    if (last && history.at(-1) === last) history.pop();
    if (last) history.push({ ...last, error });
    const residual = last && solution ? finite(judge(solution)) : null;
    this.lane = { ...lane, status, notices, bytes: lane.bytes + bytes, residual, error, history };
    this.onLane(this.lane);
    return this.lane;
  }

  private errorOf(solution: Float64Array): number | null {
    return finite(this.truth?.[this.lane.errorNorm](solution));
  }
}

function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}
