import type { Streamline } from '../../../analysis/types.ts';
import { seededRandom } from '../../../core/random.ts';
import { ParticleAnimation } from '../animation.ts';
import { ParticleDevice } from '../particles-gpu.ts';
import { moveOnCpu, releaseParticles } from '../particles.ts';

/** Random walks of 2 to 60 vertices at speeds near 0.1, with a repeated vertex in each. */
function randomSwarm(count: number) {
  const random = seededRandom(count);
  const lines = Array.from({ length: Math.min(count, 30) }, (_, line) => {
    const times = new Float64Array(2 + 2 * line);
    const points = new Float64Array(3 * times.length);
    for (let k = 1; k < times.length; k++) {
      const step = k === 3 ? 0 : 0.05 + 0.2 * random.uniform();
      times[k] = times[k - 1] + step;
      for (let i = 0; i < 3; i++)
        points[3 * k + i] = points[3 * k - 3 + i] + 0.1 * step * random.normal();
    }
    return { points, times } as Streamline;
  });
  return releaseParticles(lines, { centre: [0, 0, 0], extent: 1 }, count);
}

/** The largest gap between the shader's trails and the CPU's, and the farthest that any moved. */
export async function particleGaps(count: number) {
  const device = await ParticleDevice.open();
  const swarm = randomSwarm(count);
  const [gpu, cpu] = [device.move(swarm), moveOnCpu(swarm)];
  const start = (await cpu.advance(0)).slice();
  let [gap, travel] = [0, 0];
  for (const seconds of [0, 0.016, 0.1, 0.1, 3, 11]) {
    const [theirs, ours] = [await gpu.advance(seconds), await cpu.advance(seconds)];
    ours.forEach((value, k) => {
      gap = Math.max(gap, Math.abs(theirs[k] - value));
      travel = Math.max(travel, Math.abs(value - start[k]));
    });
  }
  device.close();
  return { gap, travel };
}

/** The back ends that an animation uses, in turn, when its device is lost after the first frame. */
export async function backendsAcrossLoss() {
  const { requestDevice } = GPUAdapter.prototype;
  let device: GPUDevice;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    return (device = await requestDevice.call(this, descriptor));
  };
  const backends = new Set<string>();
  await new Promise<void>((resolve) => {
    const animation = new ParticleAnimation({
      allowGpu: true,
      onFrame(_, backend) {
        backends.add(backend);
        if (backend === 'webgpu') return device.destroy();
        animation.dispose();
        resolve();
      },
    });
    animation.play(randomSwarm(100), 1);
  });
  GPUAdapter.prototype.requestDevice = requestDevice;
  return [...backends];
}
