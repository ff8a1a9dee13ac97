import { proxy, type Remote } from 'comlink';
import { create } from 'zustand';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import { WorkerPool } from '../../../core/worker-pool.ts';
import type { StudyRow } from '../../../studies/types.ts';
import { threadOf } from '../../pool/thread.ts';
import type { Outline, StudyWorker } from './study-worker.ts';

export interface Run {
  readonly status: 'waiting' | 'running' | 'ended' | 'cancelled' | 'failed';
  readonly rows: readonly StudyRow[];
  readonly fault?: string;
}

type Pool = WorkerPool<Remote<StudyWorker>>;

/** By the study's id. Runs go on, and their rows stay, while the user looks at a scene. */
export const useRuns = create<Readonly<Record<string, Run | undefined>>>(() => ({}));

/** One study runs at a time, since some of them report seconds. */
let pool: Pool | undefined;
let outlines: Promise<Outline[]> | undefined;

function newPool(): Pool {
  const spawn = (): Worker =>
    new Worker(new URL('./study-worker.ts', import.meta.url), { type: 'module', name: 'studies' });
  return new WorkerPool(() => threadOf<StudyWorker>(spawn()), 1);
}

export function studyOutlines(): Promise<Outline[]> {
  if (outlines) return outlines;
  const asked = newPool();
  return (outlines = asked.run((api) => api.outlines()).finally(() => asked.close()));
}

export function isBusy(run?: Run): boolean {
  return run?.status === 'waiting' || run?.status === 'running';
}

export async function startRun(id: string, full: boolean): Promise<void> {
  const current = (): Run => useRuns.getState()[id] ?? { status: 'waiting', rows: [] };
  const update = (change: Partial<Run>): void =>
    useRuns.setState({ [id]: { ...current(), ...change } });
  if (isBusy(useRuns.getState()[id])) return;
  update({ status: 'waiting', rows: [], fault: undefined });
  const mine = (pool ??= newPool());
  let listening = true;
  const onRow = (row: StudyRow): void => {
    if (listening) update({ rows: [...current().rows, row] });
  };
  try {
    const rows = await mine.run((api) => {
      update({ status: 'running' });
      return api.run(id, full, proxy(onRow));
    });
    update({ status: 'ended', rows });
  } catch (error) {
    const cancelled = error instanceof CancelledError;
    update(cancelled ? { status: 'cancelled' } : { status: 'failed', fault: messageOf(error) });
  }
  listening = false;
  // The worker's memory goes back, and a worker that has died is not asked again.
  if (pool === mine && !Object.values(useRuns.getState()).some(isBusy)) cancelRuns();
}

/** Ends the worker, so that it stops at once whatever it is doing. */
export function cancelRuns(): void {
  pool?.close();
  pool = undefined;
}
