import type { ParticleDevice } from './particles-gpu.ts';
import { moveOnCpu, type ParticleMover, type Swarm } from './particles.ts';

/** After a longer pause, as in a hidden tab, the particles go on from where they were. */
const LONGEST_STEP = 0.1;

export interface AnimationOptions {
  readonly allowGpu: boolean;
  onFrame(trails: Float32Array, backend: ParticleMover['backend']): void;
}

/** Moves a swarm once a frame, on WebGPU if it can. Paused or without a swarm, it does nothing. */
export class ParticleAnimation {
  private readonly options: AnimationOptions;
  private device: Promise<ParticleDevice | undefined> | undefined;
  private swarm: Swarm | undefined;
  /** Screen seconds for each real second; 0 shows a still picture. */
  private speed = 0;
  private moving: { swarm: Swarm; mover: ParticleMover } | undefined;
  /** Screen seconds so far, so that a new swarm does not start with a jump. */
  private clock = 0;
  private running = false;

  constructor(options: AnimationOptions) {
    this.options = options;
  }

  play(swarm: Swarm | undefined, speed: number): void {
    this.swarm = swarm?.ages.length ? swarm : undefined;
    this.speed = speed;
    if (!this.running) void this.run();
  }

  dispose(): void {
    this.swarm = undefined;
    void this.device?.then((device) => device?.close());
  }

  private async run(): Promise<void> {
    this.running = true;
    let last = performance.now();
    while (this.swarm && (this.speed > 0 || this.swarm !== this.moving?.swarm)) {
      const now = await new Promise<number>(requestAnimationFrame);
      const step = this.speed * Math.min(Math.max(now - last, 0) / 1000, LONGEST_STEP);
      last = now;
      try {
        await this.frame(step);
      } catch (error) {
        if (!(await this.device)) throw error;
        // The device has failed, and the CPU takes over.
        this.device = Promise.resolve(undefined);
        this.moving = undefined;
      }
    }
    this.running = false;
  }

  private async frame(step: number): Promise<void> {
    const { swarm } = this;
    if (!swarm) return;
    this.clock += step;
    const isNew = swarm !== this.moving?.swarm;
    if (!this.moving || isNew) {
      this.moving?.mover.dispose();
      const device = await (this.device ??= this.openDevice());
      this.moving = { swarm, mover: device ? device.move(swarm) : moveOnCpu(swarm) };
    }
    const { mover } = this.moving;
    const trails = await mover.advance(isNew ? this.clock : step);
    if (this.swarm) this.options.onFrame(trails, mover.backend);
  }

  private async openDevice(): Promise<ParticleDevice | undefined> {
    if (!this.options.allowGpu || !('gpu' in navigator)) return undefined;
    return import('./particles-gpu.ts')
      .then(({ ParticleDevice }) => ParticleDevice.open())
      .catch(() => undefined);
  }
}
