/** Draws, meshes and solves a network of the given count, and prints its time and memory. */
import { randomTraces } from '../../src/media/traces.ts';
import { SceneSession } from '../../src/scene/session.ts';
import type { Scene } from '../../src/scene/types.ts';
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
const alone = (count: number): Scene =>
  networkScene(2, count, 5 * Math.cbrt(count / 100), { cellSize: 0.1 });

/** Lines in a square of rock that has 40 boxes for each. */
function inRock(count: number): Scene {
  const side = Math.round(Math.sqrt(40 * count));
  const box = { min: [0, 0], size: [side, side] };
  const sets = randomTraces(count, box, 1).map((ends) => ({
    line: [ends.slice(0, 2), ends.slice(2)],
    aperture: 0.01,
    permeability: 1e4,
  }));
  return {
    version: 1,
    mesh: { grid: box.size, size: box.size },
    permeability: 1,
    fractures: { sets },
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  };
}

const sceneOf = process.argv[3] === 'in rock' ? inRock : alone;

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
