import { afterEach, expect, test } from 'vitest';
import { CancelledError, InputError } from '../../../core/errors.ts';
import { Pacer } from '../../../core/pacer.ts';
import { problemOn, unitMesh } from '../../../problem/testing/build-problem.ts';
import { darcySetup } from '../darcy/setup.ts';
import { solveDarcy } from '../darcy/solve.ts';
import { runJob } from './run-job.ts';
import type { MultiscaleContext } from './types.ts';
import { type LocalWorker, provideWorkers } from './workers.ts';

const problem = problemOn(unitMesh('triangle', 8), { permeability: (x, y) => 1 + 9 * x * y });
const setup = darcySetup(
  problem,
  { kind: 'primal', degree: 2 },
  { macroCells: 'boxes', boxes: 4, degree: 0 },
);
const solve = async (context: MultiscaleContext) =>
  (await solveDarcy(problem, setup, context)).solution;

const copying: LocalWorker['run'] = async (tasks) =>
  structuredClone(await Promise.all(structuredClone(tasks).map(runJob)));

/** Threads that see only copies. A team is kept for its size, so each test asks for another. */
function fakeThreads(run = copying, death = new Promise<never>(() => {})) {
  const log = { jobs: [] as number[], terminated: 0 };
  provideWorkers(async () => ({
    size: 2,
    spawn() {
      const own = log.jobs.push(0) - 1;
      return {
        api: { run: (tasks) => ((log.jobs[own] += tasks.length), run(tasks)) },
        death,
        terminate: () => void log.terminated++,
      };
    },
  }));
  return log;
}

afterEach(() => provideWorkers(undefined));

test('workers share the jobs, give the same numbers, and are kept for the next solve', async () => {
  const alone = await solve({ workers: 2 });
  expect(alone.workers).toBe(0);
  const log = fakeThreads();
  const fractions: number[] = [];
  const shared = await solve({
    workers: 2,
    onProgress: ({ fraction }) => fractions.push(fraction!),
  });
  expect(shared.values).toEqual(alone.values);
  expect(shared.workers).toBe(2);
  expect(log.jobs[0] + log.jobs[1]).toBe(16);
  expect(Math.min(...log.jobs)).toBeGreaterThan(0);
  expect(fractions).toEqual([...fractions].sort());
  expect(fractions.at(-1)).toBe(1);
  await solve({ workers: 2 });
  expect(log.jobs).toHaveLength(2);
});

test('the work of a thread that dies is done here', async () => {
  const death = Promise.reject(new Error('A worker stopped.'));
  death.catch(() => {});
  fakeThreads(() => new Promise(() => {}), death);
  const solution = await solve({ workers: 3 });
  expect(solution.workers).toBe(0);
  expect(solution.values).toEqual((await solve({ workers: 0 })).values);
});

test("a worker's input error stays one", async () => {
  fakeThreads(() => Promise.reject(Object.assign(new Error('no rock.'), { name: 'InputError' })));
  await expect(solve({ workers: 4 })).rejects.toStrictEqual(new InputError('no rock.'));
});

test('cancelling ends threads that are still at work', async () => {
  const controller = new AbortController();
  const log = fakeThreads(() => (controller.abort(), new Promise(() => {})));
  await expect(solve({ workers: 5, pacer: new Pacer(controller.signal) })).rejects.toThrow(
    CancelledError,
  );
  expect(log.terminated).toBe(5);
});

test('what a cancelled solve had done is not done again', async () => {
  const controller = new AbortController();
  const memory = new Map();
  const onProgress = ({ fraction = 0 }) => void (fraction >= 0.25 && controller.abort());
  await expect(solve({ memory, onProgress, pacer: new Pacer(controller.signal) })).rejects.toThrow(
    CancelledError,
  );
  expect((await solve({ memory })).solved).toBe(12);
});

test('a local problem is found again in a skeleton that was built anew', async () => {
  const memory = new Map();
  await solve({ memory });
  const again = darcySetup(problem, setup.element, { macroCells: 'boxes', boxes: 4, degree: 0 });
  expect((await solveDarcy(problem, again, { memory })).solution.solved).toBe(0);
});
