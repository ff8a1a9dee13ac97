import { expect, test } from 'vitest';
import { CancelledError } from './errors.ts';
import { WorkerPool } from './worker-pool.ts';

function poolOf(size: number) {
  const threads: { busy: boolean; ended: boolean; die(error: Error): void }[] = [];
  const pool = new WorkerPool(() => {
    const api = { busy: false, ended: false, die: (_: Error) => void _ };
    threads.push(api);
    const death = new Promise<never>((_, reject) => (api.die = reject));
    return { api, death, terminate: () => (api.ended = true) };
  }, size);
  return { pool, threads };
}

const tick = () => new Promise(setImmediate);
const never = () => new Promise<void>(() => {});

test('every index runs once, and never two on one thread', async () => {
  const { pool, threads } = poolOf(3);
  const done: number[] = [];
  let most = 0;
  await pool.forEach(20, async (thread, index) => {
    expect(thread.busy).toBe(false);
    thread.busy = true;
    most = Math.max(most, threads.filter(({ busy }) => busy).length);
    for (let k = 0; k <= index % 4; k++) await tick();
    thread.busy = false;
    done.push(index);
  });
  expect(done.toSorted((a, b) => a - b)).toEqual([...Array(20).keys()]);
  expect([threads.length, most]).toEqual([3, 3]);
});

test('threads start on need, and outlive a task that fails', async () => {
  const { pool, threads } = poolOf(4);
  await expect(pool.run(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await pool.run(async () => 7)).toBe(7);
  expect(threads).toHaveLength(1);
});

test('closing ends the threads, and rejects running, queued and later tasks', async () => {
  const { pool, threads } = poolOf(1);
  const tasks = [pool.run(never), pool.run(never)];
  pool.close();
  for (const task of [...tasks, pool.run(never)])
    await expect(task).rejects.toThrow(CancelledError);
  expect(threads).toMatchObject([{ ended: true }]);
});

test('the death of a thread fails the work instead of hanging it', async () => {
  const { pool, threads } = poolOf(2);
  const work = pool.forEach(5, never);
  threads[1].die(new Error('out of memory'));
  await expect(work).rejects.toThrow('out of memory');
  expect(threads.every(({ ended }) => ended)).toBe(true);
});
