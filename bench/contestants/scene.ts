/** Solves a scene file as `darcylab solve` does, and prints its time and peak memory. */
import { openScene } from '../../src/cli/open-scene.ts';

export interface SceneTiming {
  readonly seconds: number;
  readonly iterations: number;
  readonly cells: number;
  readonly method: string;
  /** The peak resident size of the whole process, reading included. */
  readonly bytes: number;
}

const { scene, session } = await openScene(process.argv[2]);
const { summary } = await session.solve(scene);
if (!summary.converged) throw new Error(summary.notices.join('\n'));
const { iterations, cells, method } = summary;
const bytes = 1024 * process.resourceUsage().maxRSS;
const timing: SceneTiming = { seconds: summary.seconds.solve, iterations, cells, method, bytes };
console.log(JSON.stringify(timing));
