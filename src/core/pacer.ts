import { CancelledError } from './errors.ts';

/** Longest stretch of work between two visits to the event loop. */
const SLICE_MS = 25;

/** Lets a long computation be cancelled: a signal can only fire while the event loop runs. */
export class Pacer {
  private readonly signal: AbortSignal | undefined;
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** Await between steps. Throws `CancelledError` once the signal has fired. */
  async checkpoint(): Promise<void> {
    if (!this.signal) return;
    if (performance.now() > this.sliceEnd) {
      await nextTask();
      this.sliceEnd = performance.now() + SLICE_MS;
    }
    if (this.signal.aborted) throw new CancelledError();
  }
}

/** Unlike `setTimeout`, a message is neither clamped to 4 ms nor throttled in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
