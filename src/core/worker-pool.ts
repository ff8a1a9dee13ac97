import { CancelledError } from './errors.ts';

/** A thread, behind whatever interface calls it. */
export interface Thread<Api> {
  readonly api: Api;
  /** Rejects if the thread dies, since its calls would then never be answered. */
  readonly death: Promise<never>;
  terminate(): void;
}

/** Runs tasks in the order given, one at a time on each of up to `size` threads, started on need. */
export class WorkerPool<Api> {
  readonly size: number;
  private readonly spawn: () => Thread<Api>;
  private readonly threads = new Set<Thread<Api>>();
  private readonly idle: Thread<Api>[] = [];
  private readonly queue: ((thread: Thread<Api>) => void)[] = [];
  /** Rejects each task that has not ended. */
  private readonly pending = new Set<(error: unknown) => void>();
  private closed?: { reason: unknown };

  constructor(spawn: () => Thread<Api>, size: number) {
    this.spawn = spawn;
    this.size = Math.max(1, size);
  }

  run<T>(task: (api: Api) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.closed) return reject(this.closed.reason);
      this.pending.add(reject);
      this.queue.push(async (thread) => {
        try {
          resolve(await task(thread.api));
        } catch (error) {
          reject(error);
        }
        this.pending.delete(reject);
        this.idle.push(thread);
        this.dispatch();
      });
      this.dispatch();
    });
  }

  /** Calls `task` for each index below `count`, without queueing them all. Stops at a failure. */
  async forEach(count: number, task: (api: Api, index: number) => Promise<void>): Promise<void> {
    let next = 0;
    const lane = async (): Promise<void> => {
      while (next < count) {
        const index = next++;
        await this.run((api) => task(api, index));
      }
    };
    await Promise.all(Array.from({ length: this.size }, lane)).finally(() => (next = count));
  }

  /** Ends every thread at once, and rejects all tasks, running or to come. A death does the same. */
  close(reason: unknown = new CancelledError()): void {
    this.closed ??= { reason };
    this.queue.length = 0;
    for (const thread of this.threads) thread.terminate();
    for (const reject of this.pending) reject(reason);
    this.threads.clear();
    this.pending.clear();
  }

  private dispatch(): void {
    if (this.queue.length === 0) return;
    const thread = this.idle.pop() ?? (this.threads.size < this.size ? this.start() : undefined);
    if (thread) this.queue.shift()?.(thread);
  }

  private start(): Thread<Api> {
    const thread = this.spawn();
    this.threads.add(thread);
    thread.death.catch((error: unknown) => this.close(error));
    return thread;
  }
}
