import { create } from 'zustand';
import type { Message } from './benchmark-worker.ts';
import type { Size, Update } from './figures.ts';

interface BenchmarkState extends Partial<Update> {
  readonly size: Size;
  readonly status: 'idle' | 'running' | 'finished' | 'cancelled' | 'failed';
  readonly failure?: string;
}

export const useBenchmark = create<BenchmarkState>(() => ({ size: 'medium', status: 'idle' }));

/** A worker of its own: ending it stops any step at once, and frees its device. */
let worker: Worker | undefined;

export function startBenchmark(): void {
  cancelBenchmark();
  const { size } = useBenchmark.getState();
  useBenchmark.setState({ size, status: 'running', activity: 'Starting', progress: 0 }, true);
  worker = new Worker(new URL('./benchmark-worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Message>) => {
    if ('finished' in data) stop('finished');
    else if ('failure' in data) stop('failed', data.failure);
    else useBenchmark.setState(data);
  };
  worker.onerror = (event) => stop('failed', event.message || 'its worker could not be loaded');
  worker.postMessage(size);
}

export function cancelBenchmark(): void {
  if (worker) stop('cancelled');
}

function stop(status: BenchmarkState['status'], failure?: string): void {
  worker?.terminate();
  worker = undefined;
  useBenchmark.setState({ status, failure });
}
