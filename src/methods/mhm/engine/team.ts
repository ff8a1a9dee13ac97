import { InputError } from '../../../core/errors.ts';
import type { Pacer } from '../../../core/pacer.ts';
import { WorkerPool } from '../../../core/worker-pool.ts';
import { runJob, type Task } from './run-job.ts';
import type { Condensed } from './types.ts';
import { type LocalWorker, workerSource } from './workers.ts';

/** Idle threads are kept this long, warm, for the next stroke of the brush. */
const IDLE_MS = 30_000;
/** How often a thread that waits for its workers looks whether it has been cancelled. */
const POLL_MS = 25;

type Runner = (tasks: Task[]) => Promise<Condensed[]>;

let resting: { team: Team; timer: ReturnType<typeof setTimeout> } | undefined;

/** Threads for local problems. If one cannot start, or dies, its work is done in the caller's. */
export class Team {
  readonly size: number;
  private readonly pool: WorkerPool<LocalWorker>;
  private broken = false;

  private constructor(pool: WorkerPool<LocalWorker>) {
    this.pool = pool;
    this.size = pool.size;
  }

  /** Of the given size, or the platform's. Undefined where that has no threads, or one core. */
  static async of(size?: number): Promise<Team | undefined> {
    const source = await workerSource();
    if (!source || (!size && source.size < 2)) return undefined;
    const wanted = size ?? source.size;
    const kept = resting?.team;
    clearTimeout(resting?.timer);
    resting = undefined;
    if (kept?.size === wanted && !kept.broken) return kept;
    kept?.pool.close();
    return new Team(new WorkerPool(source.spawn, wanted));
  }

  get used(): number {
    return this.broken ? 0 : this.size;
  }

  /**
   * Calls `step` until it returns false, twice at once for each thread: a worker then has its next
   * batch before it ends the last. Cancelling or a failure ends the threads.
   */
  async share(pacer: Pacer, step: (run: Runner) => Promise<boolean>): Promise<void> {
    let stopped = false;
    const lane = async (run: Runner): Promise<void> => {
      while (!stopped && (await step(run))) await pacer.checkpoint();
    };
    const lanes = Array.from({ length: this.size }, () => this.hire(() => stopped));
    const all = Promise.all(lanes.flatMap(({ run }) => [lane(run), lane(run)]));
    let poll: ReturnType<typeof setInterval> | undefined;
    try {
      await new Promise((resolve, reject) => {
        poll = setInterval(() => pacer.checkpoint().catch(reject), POLL_MS);
        all.then(resolve, reject);
      });
    } catch (error) {
      stopped = true;
      this.pool.close();
      throw error;
    } finally {
      clearInterval(poll);
      for (const { release } of lanes) release();
    }
    this.rest();
  }

  /** Holds one thread of the pool until it is released. */
  private hire(stopped: () => boolean): { run: Runner; release(): void } {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    let held: Promise<void>;
    // A proxy answers to `then`, so it travels through the promise in a box.
    const hired = new Promise<{ api: LocalWorker }>((resolve, reject) => {
      held = this.pool.run((api) => (resolve({ api }), released));
      held.catch(reject);
    });
    const run: Runner = async (tasks) => {
      try {
        const { api } = await hired;
        return await new Promise<Condensed[]>((resolve, reject) => {
          held.catch(reject);
          api.run(tasks).then(resolve, reject);
        });
      } catch (error) {
        if (stopped()) throw error;
        // An error loses its class between threads, but keeps its name.
        if (error instanceof Error && error.name === 'InputError')
          throw new InputError(error.message);
        this.broken = true;
        return Promise.all(tasks.map(runJob));
      }
    };
    return { run, release };
  }

  private rest(): void {
    resting?.team.pool.close();
    const timer = setTimeout(() => {
      this.pool.close();
      if (resting?.team === this) resting = undefined;
    }, IDLE_MS);
    // In Node a timer would keep the program from ending.
    (timer as { unref?(): void }).unref?.();
    resting = { team: this, timer };
  }
}
