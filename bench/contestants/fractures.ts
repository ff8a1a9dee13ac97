/** Draws, meshes and solves a network of the given count, and prints its time and memory. */
import { SceneSession } from '../../src/scene/session.ts';
import { networkScene } from '../../src/studies/pichot/scenes.ts';

export interface NetworkTiming {
  /** From the scene to the fluxes. */
  readonly seconds: number;
  readonly iterations: number;
  readonly unknowns: number;
  /** The peak resident size, less that before the scene was read. */
  readonly bytes: number;
}

const session = new SceneSession(() => Promise.reject(new Error('The scene names no file.')));
/** At the density of 100 disks in a cube of side 5. */
const sceneOf = (count: number): ReturnType<typeof networkScene> =>
  networkScene(2, count, 5 * Math.cbrt(count / 100), { cellSize: 0.1 });

// A small network first, so that compiling does not flatter the ratio.
await session.solve(sceneOf(20));
const before = process.memoryUsage().rss;
const { summary } = await session.solve(sceneOf(Number(process.argv[2])));
if (!summary.converged) throw new Error(summary.notices.join('\n'));
const { iterations, unknowns, seconds } = summary;
const bytes = 1024 * process.resourceUsage().maxRSS - before;
const timing: NetworkTiming = {
  seconds: seconds.read + seconds.solve,
  iterations,
  unknowns,
  bytes,
};
console.log(JSON.stringify(timing));
