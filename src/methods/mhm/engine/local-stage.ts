import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import { Pacer } from '../../../core/pacer.ts';
import { LocalCache } from './local-cache.ts';
import { runJob, type Task } from './run-job.ts';
import { Team } from './team.ts';
import type { Condensed, MultiscaleContext, MultiscaleProblem } from './types.ts';

/** Threads are called in once this thread has worked so long, if so much more seems to be left. */
const TRIAL_MS = 40;
const WORTHWHILE_MS = 400;
/** A batch is about this many cells of sub-mesh, so that messages are few and threads end together. */
const BATCH_CELLS = 2000;
/** What the basis functions of all macro cells may take. */
const MAX_BYTES = 1.5e9;

export interface LocalStage {
  readonly locals: Condensed[];
  readonly solved: number;
  readonly workers: number;
}

/** Condenses every local problem that the memory does not hold. What a cancelled run solved is kept. */
export async function solveLocals<Data>(
  problem: MultiscaleProblem<Data>,
  { pacer = new Pacer(), memory, workers, onProgress }: MultiscaleContext = {},
): Promise<LocalStage> {
  const { skeleton, local, keepFactors } = problem;
  const count = skeleton.partition.cells.length;
  const cache = LocalCache.of(memory);
  const locals = new Array<Condensed>(count);
  let [next, done, solved, bytes] = [0, 0, 0, 0];

  function accept(macro: number, result: Condensed): void {
    locals[macro] = result;
    bytes += result.responses.byteLength + result.block.byteLength;
    if (bytes > MAX_BYTES) {
      throw new InputError(
        `the multiscale basis functions need more than ${formatCount(MAX_BYTES / 1e6)} MB. ` +
          'Use fewer multipliers on each face, a lower local degree or a coarser mesh.',
      );
    }
    done++;
  }

  /** Takes unsolved macro cells until their sub-meshes have `cells` cells, or there are `most`. */
  function take(cells: number, most: number): Map<number, Task> {
    const batch = new Map<number, Task>();
    for (let room = cells; next < count && room > 0 && batch.size < most; next++) {
      const geometry = skeleton.local(next);
      const { mesh } = geometry.sub;
      const data = problem.data(next, geometry);
      const task = { local, keepFactors, mesh, traces: geometry.traces, data };
      const known = cache.find(task);
      if (known) {
        accept(next, known);
        continue;
      }
      batch.set(next, task);
      room -= mesh.cellCount;
    }
    return batch;
  }

  let reported = 0;
  async function work(
    batch: Map<number, Task>,
    run: (tasks: Task[]) => Promise<Condensed[]>,
  ): Promise<void> {
    const results = await run([...batch.values()]);
    [...batch].forEach(([macro, task], k) => {
      if (memory) cache.store(task, results[k]);
      accept(macro, results[k]);
    });
    solved += batch.size;
    if (done - reported < count / 50) return;
    reported = done;
    onProgress?.({ stage: 'assembling', fraction: done / count });
  }

  let mayShare = typeof local === 'string' && workers !== 0;
  let team: Team | undefined;
  let spent = 0;
  while (next < count) {
    const pays = spent > TRIAL_MS && (spent / done) * (count - done) > WORTHWHILE_MS;
    if (mayShare && (workers || pays)) {
      mayShare = false;
      team = await Team.of(workers);
      const most = Math.ceil(count / (8 * (team?.size ?? 1)));
      await team?.share(pacer, async (run) => {
        const batch = take(BATCH_CELLS, most);
        if (batch.size > 0) await work(batch, run);
        return next < count;
      });
      continue;
    }
    await pacer.checkpoint();
    const batch = take(1, 1);
    const started = performance.now();
    await work(batch, runHere);
    spent += performance.now() - started;
  }
  cache.prune();
  return { locals, solved, workers: team?.used ?? 0 };
}

function runHere(tasks: Task[]): Promise<Condensed[]> {
  return Promise.all(tasks.map(runJob));
}
