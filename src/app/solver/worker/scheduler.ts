export interface Turn {
  readonly signal: AbortSignal;
  /** Says that something worth seeing is on the screen, so that a live job may take over. */
  pictured(): void;
}

/**
 * Runs one job at a time, and of those that wait only the newest. A new job cancels the running
 * one; a live job first lets it show a picture, or a drag would never see any.
 */
export class Scheduler<Job extends { readonly live: boolean }> {
  private readonly run: (job: Job, turn: Turn) => Promise<void>;
  private running: { controller: AbortController; pictured: boolean } | undefined;
  private waiting: Job | undefined;

  /** `run` must not reject. */
  constructor(run: (job: Job, turn: Turn) => Promise<void>) {
    this.run = run;
  }

  submit(job: Job): void {
    this.waiting = job;
    if (!this.running) void this.drain();
    else if (!job.live || this.running.pictured) this.running.controller.abort();
  }

  /** The drag is over: a job that waits need wait no longer. */
  hurry(): void {
    if (this.waiting) this.running?.controller.abort();
  }

  cancel(): void {
    this.waiting = undefined;
    this.running?.controller.abort();
  }

  private async drain(): Promise<void> {
    while (this.waiting) {
      const running = { controller: new AbortController(), pictured: false };
      this.running = running;
      // Messages that queued up behind the last job may hold a newer one.
      await new Promise((resolve) => setTimeout(resolve));
      if (running.controller.signal.aborted) continue;
      const job = this.waiting;
      this.waiting = undefined;
      await this.run(job, {
        signal: running.controller.signal,
        pictured: () => {
          running.pictured = true;
          this.hurry();
        },
      });
    }
    this.running = undefined;
  }
}
