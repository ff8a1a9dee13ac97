import { messageOf } from '../core/errors.ts';
import { AcceleratorError } from '../linalg/correction.ts';
import { type AdapterFacts, describeAdapter, findAdapter } from './adapter.ts';
import { Arena, BufferPool, type DeviceArray } from './buffers.ts';
import type { Dispatch } from './kernel.ts';

const LOST = 'the graphics device was lost';

const ERROR_SCOPES: readonly (readonly [GPUErrorFilter, string])[] = [
  ['validation', 'the graphics device refused a command'],
  ['internal', 'the graphics driver failed'],
  // Innermost, so reported first: a buffer that could not be made also fails validation.
  ['out-of-memory', 'the graphics device ran out of memory'],
];

/** Running totals of what has been asked of the device. */
export interface Traffic {
  dispatches: number;
  /** Read and written by kernels: see `Dispatch.bytes`. */
  bytes: number;
  readBacks: number;
}

/** A device, with every way in which it can fail turned into an `AcceleratorError`. */
export class Gpu {
  readonly device: GPUDevice;
  readonly adapter: AdapterFacts;
  readonly pool: BufferPool;
  readonly traffic: Traffic = { dispatches: 0, bytes: 0, readBacks: 0 };
  /** Once set, the device is of no more use. */
  failure: string | undefined;

  constructor(device: GPUDevice, adapter: AdapterFacts) {
    this.device = device;
    this.adapter = adapter;
    this.pool = new BufferPool(device);
    void device.lost.then(() => (this.failure ??= LOST));
  }

  /** The kernels fit the default limits; larger buffers only admit larger problems. */
  static async open(): Promise<Gpu> {
    const adapter = await findAdapter();
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({
      label: 'Darcylab solver',
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
      requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
    });
    return new Gpu(device, describeAdapter(adapter));
  }

  arena(): Arena {
    return new Arena(this.pool, this.device.queue);
  }

  /** Runs `work`, which must not await, and rejects if the device objects to any of it. */
  async checked<T>(work: () => T): Promise<T> {
    if (this.failure) throw new AcceleratorError(this.failure);
    for (const [filter] of ERROR_SCOPES) this.device.pushErrorScope(filter);
    let result: T;
    try {
      result = work();
    } finally {
      await this.popErrorScopes();
    }
    return result;
  }

  /** One compute pass. */
  encode(
    encoder: GPUCommandEncoder,
    dispatches: readonly Dispatch[],
    repeats = 1,
    timestampWrites?: GPUComputePassTimestampWrites,
  ): void {
    const pass = encoder.beginComputePass({ timestampWrites });
    for (let repeat = 0; repeat < repeats; repeat++) {
      for (const { pipeline, bindGroup, groups, bytes } of dispatches) {
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bindGroup);
        pass.dispatchWorkgroups(groups);
        this.traffic.dispatches++;
        this.traffic.bytes += bytes;
      }
    }
    pass.end();
  }

  /** Submits what `record` encodes, and then reads `arrays` back, end to end, through `staging`. */
  async submit(
    record: (encoder: GPUCommandEncoder) => void,
    arrays: readonly DeviceArray[],
    staging: GPUBuffer,
  ): Promise<ArrayBuffer> {
    let length = 0;
    let mapped = Promise.resolve(false);
    try {
      await this.checked(() => {
        const encoder = this.device.createCommandEncoder();
        record(encoder);
        for (const { buffer, bytes } of arrays) {
          encoder.copyBufferToBuffer(buffer, 0, staging, length, bytes);
          length += bytes;
        }
        this.device.queue.submit([encoder.finish()]);
        this.traffic.readBacks++;
        mapped = staging.mapAsync(GPUMapMode.READ, 0, length).then(
          () => true,
          () => false,
        );
      });
      // A lost device rejects the mapping, or undoes it, before `device.lost` need have settled.
      if (!(await mapped) || staging.mapState !== 'mapped') throw this.fail(LOST);
      return staging.getMappedRange(0, length).slice(0);
    } finally {
      staging.unmap();
    }
  }

  close(): void {
    this.fail('the graphics device was closed');
  }

  private async popErrorScopes(): Promise<void> {
    const causes = await Promise.all(
      ERROR_SCOPES.toReversed().map(([, cause]) =>
        this.device.popErrorScope().then(
          (error) => error && `${cause} (${error.message.trim().split('\n')[0]})`,
          (error: unknown) => `${LOST} (${messageOf(error)})`,
        ),
      ),
    );
    const cause = this.failure ?? causes.find(Boolean);
    if (cause) throw this.fail(cause);
  }

  /** After an error some buffers are invalid, so the whole device is given up. */
  private fail(cause: string): AcceleratorError {
    this.failure ??= cause;
    this.device.destroy();
    return new AcceleratorError(this.failure);
  }
}
