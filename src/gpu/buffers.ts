import { formatCount } from '../core/format.ts';
import { AcceleratorError } from '../linalg/correction.ts';

/** No binding may be empty, or shorter than one element of its array. */
const SMALLEST_BYTES = 16;
const MEBIBYTE = 2 ** 20;

/** The first `bytes` of a buffer, which may be longer. */
export interface DeviceArray {
  readonly buffer: GPUBuffer;
  readonly bytes: number;
}

/** Keeps the buffers of finished solves for the next, whose sizes are usually much the same. */
export class BufferPool {
  private readonly device: GPUDevice;
  private readonly idle = new Map<string, GPUBuffer[]>();

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /** Throws if the device could not bind an array of this size. */
  checkSize(label: string, bytes: number): void {
    if (bytes <= this.largest) return;
    const needed = formatCount(Math.ceil(bytes / MEBIBYTE));
    const allowed = formatCount(Math.floor(this.largest / MEBIBYTE));
    throw new AcceleratorError(
      `the ${label} would take ${needed} MiB, past the device's limit of ${allowed} MiB for one buffer`,
    );
  }

  /** The contents are whatever the last user left. */
  take(label: string, bytes: number, usage: GPUBufferUsageFlags): GPUBuffer {
    this.checkSize(label, bytes);
    // Four sizes to each doubling.
    const step = Math.max(2 ** Math.floor(Math.log2(bytes)) / 4, 256);
    const size = Math.min(Math.ceil(bytes / step) * step, this.largest);
    const buffer =
      this.idle.get(shelfOf({ size, usage }))?.pop() ?? this.device.createBuffer({ size, usage });
    buffer.label = label;
    return buffer;
  }

  /** Work already submitted may still use the buffer: the queue keeps it ahead of the next user's. */
  give(buffer: GPUBuffer): void {
    const shelf = this.idle.get(shelfOf(buffer));
    if (shelf) shelf.push(buffer);
    else this.idle.set(shelfOf(buffer), [buffer]);
  }

  /** Frees the buffers that nobody has taken again. */
  trim(): void {
    for (const shelf of this.idle.values()) for (const buffer of shelf) buffer.destroy();
    this.idle.clear();
  }

  private get largest(): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    return Math.min(maxStorageBufferBindingSize, maxBufferSize);
  }
}

function shelfOf({ size, usage }: Pick<GPUBuffer, 'size' | 'usage'>): string {
  return `${usage}:${size}`;
}

/** Buffers that go back to the pool together. */
export class Arena {
  readonly pool: BufferPool;
  private readonly queue: GPUQueue;
  private readonly buffers: GPUBuffer[] = [];

  constructor(pool: BufferPool, queue: GPUQueue) {
    this.pool = pool;
    this.queue = queue;
  }

  /** Not cleared. */
  array(label: string, bytes: number): DeviceArray {
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    return this.take(label, bytes, STORAGE | UNIFORM | COPY_SRC | COPY_DST);
  }

  floats(label: string, count: number): DeviceArray {
    return this.array(label, 4 * count);
  }

  upload(label: string, data: Float32Array | Uint32Array | Int32Array): DeviceArray {
    const array = this.array(label, data.byteLength);
    this.write(array, data);
    return array;
  }

  write({ buffer }: DeviceArray, data: Float32Array | Uint32Array | Int32Array): void {
    this.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
  }

  /** A buffer that the host can map. */
  staging(label: string, bytes: number): GPUBuffer {
    return this.take(label, bytes, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST).buffer;
  }

  take(label: string, wanted: number, usage: GPUBufferUsageFlags): DeviceArray {
    const bytes = Math.max(wanted, SMALLEST_BYTES);
    const buffer = this.pool.take(label, bytes, usage);
    this.buffers.push(buffer);
    return { buffer, bytes };
  }

  release(): void {
    for (const buffer of this.buffers.splice(0)) this.pool.give(buffer);
  }
}
