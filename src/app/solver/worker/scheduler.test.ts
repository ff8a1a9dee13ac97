import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Scheduler } from './scheduler.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Each job shows a picture after 100 ms and ends after 300, unless it is cancelled. */
function slowSolver() {
  const log = { pictured: [] as number[], ended: [] as number[] };
  const scheduler = new Scheduler<{ id: number; live: boolean }>(async ({ id }, turn) => {
    for (let time = 10; time <= 300; time += 10) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      if (turn.signal.aborted) return;
      if (time !== 100) continue;
      log.pictured.push(id);
      turn.pictured();
    }
    log.ended.push(id);
  });
  async function edit(count: number, live: boolean) {
    for (let id = 1; id <= count; id++) {
      scheduler.submit({ id, live });
      await vi.advanceTimersByTimeAsync(16);
    }
  }
  return { log, scheduler, edit };
}

test('a drag keeps getting pictures, and only its last edit is solved to the end', async () => {
  const { log, edit } = slowSolver();
  await edit(60, true);
  expect(log.pictured.length).toBeGreaterThanOrEqual(8);
  await vi.runAllTimersAsync();
  expect(log.ended).toEqual([60]);
});

test('any other edit cancels the old solve at once', async () => {
  const { log, edit } = slowSolver();
  await edit(60, false);
  await vi.runAllTimersAsync();
  expect(log).toEqual({ pictured: [60], ended: [60] });
});

test('the end of a drag does not wait for a picture', async () => {
  const { log, scheduler, edit } = slowSolver();
  await edit(2, true);
  scheduler.hurry();
  await vi.runAllTimersAsync();
  expect(log).toEqual({ pictured: [2], ended: [2] });
});

test('cancelling drops the running job and the waiting one, and the next still runs', async () => {
  const { log, scheduler, edit } = slowSolver();
  await edit(2, true);
  scheduler.cancel();
  await vi.runAllTimersAsync();
  expect(log.pictured).toEqual([]);
  await edit(1, false);
  await vi.runAllTimersAsync();
  expect(log.ended).toEqual([1]);
});
