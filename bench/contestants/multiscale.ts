/** Times MHM on 256 macro cells: the local stage by the number of workers, and dabs of the brush. */
import { openScene } from '../../src/cli/open-scene.ts';
import { nodeThreads } from '../../src/cli/threads.ts';
import { seededRandom } from '../../src/core/random.ts';
import { darcySetup } from '../../src/methods/mhm/darcy/setup.ts';
import { solveDarcy } from '../../src/methods/mhm/darcy/solve.ts';
import { provideWorkers } from '../../src/methods/mhm/engine/workers.ts';
import type { Scene } from '../../src/scene/types.ts';
import { medianBy } from '../measure.ts';

/** Medians, in seconds, once the code is compiled. */
export interface MultiscaleTiming {
  readonly cells: number;
  /** The local stage, on one worker and on two. */
  readonly one: number;
  readonly two: number;
  /** From the scene to the checked solution, in one thread: afresh, and after a dab. */
  readonly full: number;
  readonly dab: number;
}

const BOXES = 16;
const OPTIONS = { macroCells: 'boxes', boxes: BOXES, degree: 1, pieces: 1, localDegree: 3 };
const median = (seconds: number[]): number => medianBy(seconds, (own) => own);

provideWorkers(async () => nodeThreads());
const opened = await openScene(process.argv[2]);
const { problem } = await opened.session.build(opened.scene);

const setup = darcySetup(problem, { kind: 'primal', degree: OPTIONS.localDegree }, OPTIONS);
async function localStage(workers: number): Promise<number> {
  const seconds: number[] = [];
  for (let round = 0; round < 7; round++) {
    const { solution } = await solveDarcy(problem, setup, { workers });
    if (solution.workers !== workers) throw new Error('The workers did not run.');
    seconds.push(solution.seconds.local);
  }
  // Each worker compiles for itself. The first round also builds the sub-meshes.
  return median(seconds.slice(2));
}
const [one, two] = [await localStage(1), await localStage(2)];

const scene: Scene = {
  ...opened.scene,
  solver: { method: 'mhm', options: { ...OPTIONS, workers: 0 } },
};
async function time(
  session: typeof opened.session,
  edited: Scene,
  solves: number,
): Promise<number> {
  const started = performance.now();
  const { report } = (await session.solve(edited)).solution;
  const solved = report.diagnostics.find(({ id }) => id === 'localSolves')?.value;
  if (report.status !== 'converged' || solved !== solves) throw new Error(`${solved} were solved.`);
  return (performance.now() - started) / 1000;
}
const fulls: number[] = [];
let { session } = opened;
for (let round = 0; round < 4; round++) {
  ({ session } = await openScene(process.argv[2]));
  await session.build(scene);
  fulls.push(await time(session, scene, BOXES ** 2));
}
const random = seededRandom(1);
const centre = (): number => (Math.floor(BOXES * random.uniform()) + 0.5) / BOXES;
const strokes: NonNullable<Scene['strokes']>[number][] = [];
const dabs: number[] = [];
for (let step = 1; step <= 15; step++) {
  strokes.push({ points: [[centre(), centre()]], radius: 0.3 / BOXES, value: 1e-3 * step });
  dabs.push(await time(session, { ...scene, strokes: [...strokes] }, 1));
}

const timing: MultiscaleTiming = {
  cells: problem.mesh.cellCount,
  one,
  two,
  full: median(fulls.slice(1)),
  dab: median(dabs),
};
console.log(JSON.stringify(timing));
