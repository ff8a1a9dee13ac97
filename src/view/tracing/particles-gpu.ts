import source from '../../../shaders/particles.wgsl?raw';
import { Gpu } from '../../gpu/gpu.ts';
import { Kernel } from '../../gpu/kernel.ts';
import { type ParticleMover, type Swarm, TRAIL_LAG, TRAIL_POINTS } from './particles.ts';

const WORKGROUP_SIZE = 64;

/** A device with the particle kernel. It and its movers reject when WebGPU is missing or fails. */
export class ParticleDevice {
  private readonly gpu: Gpu;
  private readonly kernel: Kernel;

  private constructor(gpu: Gpu, kernel: Kernel) {
    this.gpu = gpu;
    this.kernel = kernel;
  }

  static async open(): Promise<ParticleDevice> {
    const gpu = await Gpu.open();
    return new ParticleDevice(gpu, await Kernel.compile(gpu.device, 'particles', [source]));
  }

  /** Await each `advance` before the next, and before `dispose`. */
  move({ vertices, spans, ages }: Swarm): ParticleMover {
    const { gpu } = this;
    const arena = gpu.arena();
    const arrays = {
      clock: arena.floats('particle clock', 2),
      vertices: arena.upload('particle paths', vertices),
      spans: arena.upload('particle spans', spans),
      ages: arena.upload('particle ages', ages),
      trails: arena.floats('particle trails', 3 * TRAIL_POINTS * ages.length),
    };
    const staging = arena.staging('particle read-back', arrays.trails.bytes);
    gpu.pool.trim();
    const dispatch = this.kernel.bind(arrays, Math.ceil(ages.length / WORKGROUP_SIZE));
    return {
      backend: 'webgpu',
      async advance(seconds) {
        arena.write(arrays.clock, Float32Array.of(seconds, TRAIL_LAG));
        const record = (encoder: GPUCommandEncoder): void => gpu.encode(encoder, [dispatch]);
        return new Float32Array(await gpu.submit(record, [arrays.trails], staging));
      },
      dispose: () => arena.release(),
    };
  }

  close(): void {
    this.gpu.close();
  }
}
