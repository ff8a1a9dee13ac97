import type { Arena, DeviceArray } from '../buffers.ts';
import type { Gpu } from '../gpu.ts';
import type { Dispatch } from '../kernel.ts';

/** Browsers round timestamps to 0.1 ms, and a round trip to the device takes a few ms. */
const SAMPLE_SECONDS = 0.05;
const MAX_DISPATCHES = 4096;
const SAMPLES = 3;

export function median<T extends { readonly seconds: number }>(runs: readonly T[]): T {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

/** Times dispatches by the device's timestamps if it offers them, and else by the host's clock. */
export class Stopwatch {
  private readonly gpu: Gpu;
  private readonly queries: GPUQuerySet | undefined;
  private readonly stamps: DeviceArray;
  private readonly staging: GPUBuffer;

  constructor(gpu: Gpu, arena: Arena) {
    const { device } = gpu;
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    this.gpu = gpu;
    this.queries = device.features.has('timestamp-query')
      ? device.createQuerySet({ type: 'timestamp', count: 2 })
      : undefined;
    this.stamps = arena.take('timestamps', 16, usage);
    this.staging = arena.staging('timestamps', 16);
  }

  /** Seconds for one run of `dispatches`: the median of samples that each repeat them. */
  async time(dispatches: readonly Dispatch[]): Promise<number> {
    await this.sample(dispatches, 1);
    let repeats = 1;
    let sample = await this.sample(dispatches, repeats);
    while (sample.seconds < SAMPLE_SECONDS && 4 * repeats * dispatches.length <= MAX_DISPATCHES) {
      sample = await this.sample(dispatches, (repeats *= 4));
    }
    const samples = [sample];
    while (samples.length < SAMPLES) samples.push(await this.sample(dispatches, repeats));
    return median(samples).seconds / repeats;
  }

  release(): void {
    this.queries?.destroy();
  }

  private async sample(
    dispatches: readonly Dispatch[],
    repeats: number,
  ): Promise<{ seconds: number }> {
    const { gpu, queries: querySet, stamps } = this;
    const writes = querySet && { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
    const record = (encoder: GPUCommandEncoder): void => {
      gpu.encode(encoder, dispatches, repeats, writes);
      if (querySet) encoder.resolveQuerySet(querySet, 0, 2, stamps.buffer, 0);
    };
    const started = performance.now();
    const [begin, end] = new BigUint64Array(await gpu.submit(record, [stamps], this.staging));
    const elapsed = (performance.now() - started) / 1000;
    // A device may reset its counter at any time.
    return { seconds: querySet && end > begin ? Number(end - begin) / 1e9 : elapsed };
  }
}
