import { useSyncExternalStore } from 'react';
import { shallow } from 'zustand/shallow';
import { messageOf } from '../../../core/errors.ts';
import { anyReport, hasPlaneMesh, inScope, useResults, workerOf } from '../../api.ts';
import { subscribeToApp } from '../../plugin/registry.ts';
import { inGesture, useGesture } from '../../state/document.ts';
import * as settings from './settings.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('flow');

/** Up to this many cells, quick answers follow the solver's iterates, and so a drag. */
const LIVE_CELLS = 70_000;
/** While the solver is busy, they may take this share of the worker's time. */
const LIVE_SHARE = 0.25;

export interface Answer<T> {
  /** The last answer on this mesh, which stays while the next is awaited. */
  readonly value?: T;
  readonly error?: string;
}

/**
 * A hook for one question that several components share. It is asked only while one of them is
 * mounted and `question` gives arguments, and never twice at once, so that a drag queues no work.
 * One that is not `live` takes longer to answer, and waits until the drag is over.
 */
function shared<Parameters extends unknown[], T>(
  ask: (...parameters: Parameters) => Promise<T>,
  question: () => readonly [...Parameters] | false,
  live = true,
): () => Answer<T> {
  const listeners = new Set<() => void>();
  let answer: Answer<T> = {};
  let asked: unknown[] = [];
  let mesh: unknown;
  let busy = false;

  function publish(next: Answer<T>): void {
    answer = next;
    listeners.forEach((listener) => listener());
  }

  async function refresh(): Promise<void> {
    const { model, status, totals, preview } = useResults.getState();
    const report = anyReport(useResults.getState());
    const parameters = question();
    if (!parameters || model?.mesh !== mesh) {
      [asked, mesh] = [[], model?.mesh];
      if (answer.value !== undefined || answer.error) publish({});
    }
    const following = live && model !== undefined && model.mesh.cellCount <= LIVE_CELLS;
    const subject = status === 'solved' && !preview ? report : following && totals;
    if (busy || listeners.size === 0 || !parameters || !subject) return;
    if (!live && inGesture()) return;
    if (shallow([subject, ...parameters], asked)) return;
    const mine = (asked = [subject, ...parameters]);
    busy = true;
    const started = performance.now();
    try {
      const value = await ask(...parameters);
      if (asked === mine) publish({ value });
    } catch (error) {
      const cancelled = error instanceof Error && error.name === 'CancelledError';
      if (asked === mine && !cancelled) publish({ error: messageOf(error) });
    }
    if (useResults.getState().status === 'solving') {
      const rest = Math.min(400, (performance.now() - started) * (1 / LIVE_SHARE - 1));
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    busy = false;
    void refresh();
  }

  function subscribe(listener: () => void): () => void {
    listeners.add(listener);
    const subscriptions = [subscribeToApp, useGesture.subscribe].map((to) =>
      to(() => void refresh()),
    );
    void refresh();
    return () => {
      listeners.delete(listener);
      subscriptions.forEach((unsubscribe) => unsubscribe());
    };
  }

  return function useAnswer() {
    return useSyncExternalStore(subscribe, () => answer);
  };
}

export const useStreamlines = shared(
  worker.streamlines,
  () =>
    inScope('flow') &&
    settings.showStreamlines.get() && [
      settings.streamlineCount.get(),
      settings.streamlineDirection.get(),
    ],
);
export const useTracedLines = shared(
  worker.tracedLines,
  () => inScope('flux') && settings.traces.get().length > 0 && [settings.traces.get()],
);
export const useFlowNet = shared(
  worker.net,
  () =>
    inScope('darcy') &&
    settings.showFlowNet.get() &&
    hasPlaneMesh() && [settings.flowNetDrops.get()],
);
export const useProfile = shared(
  worker.profile,
  () => (inScope('flux') && settings.section.get()) || false,
);
export const useSwarm = shared(
  worker.particles,
  () => inScope('flow') && settings.showParticles.get() && [],
  false,
);
export const useArrivals = shared(worker.arrivals, () => [], false);
export const useUpscaling = shared(worker.upscaling, () => [], false);
