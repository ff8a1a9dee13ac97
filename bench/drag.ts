/** The UI thread's tasks while the brush is dragged over 131,072 triangles, from Chromium's trace. */
import { readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import type { Browser } from '@playwright/test';
import { withApp } from '../e2e/support/standalone.ts';
import { medianBy, type Row } from './measure.ts';

const BUDGET_MS = 50;
const RUNS = 3;
const MOVES = 240;
const MOVE_INTERVAL_MS = 16;

const SCENE = {
  version: 1,
  mesh: { grid: [256, 256], cell: 'triangle' },
  permeability: { random: { seed: 1, length: 0.05, variance: 4 } },
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
};

export interface DragFigures {
  readonly seconds: number;
  /** How many times the totals changed while the brush was down. */
  readonly pictures: number;
  readonly tasks: number;
  /** By the clock, which includes waiting for a core; and by the thread's own CPU time. */
  readonly longestMs: number;
  readonly longestCpuMs: number;
}

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** Microseconds by the clock, and of the thread's CPU time. */
  readonly dur?: number;
  readonly tdur?: number;
  readonly args?: { readonly data?: { readonly type?: string } };
}

/** A graphics card takes no core from the page. At the lowest priority, its emulation takes few. */
async function lowerSoftwareGpu(browser: Browser): Promise<void> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  for (const { id } of processInfo.filter(({ type }) => type === 'GPU')) {
    // On Linux each thread has its own priority.
    for (const thread of readdirSync(`/proc/${id}/task`))
      setPriority(Number(thread), constants.priority.PRIORITY_LOW);
  }
}

export function measureDrag(gpuYields: boolean): Promise<DragFigures> {
  return withApp({ viewport: { width: 1280, height: 720 } }, async (app) => {
    const { page } = app;
    await app.open(SCENE);
    const [left, middle] = await app.locate([0.1, 0.5]);
    const [right, top] = await app.locate([0.9, 0.85]);
    await page.waitForLoadState('networkidle');
    await page.mouse.move(left, middle);
    const counter = await page.getByTestId('Flow in').evaluateHandle((total) => {
      const changes = { count: 0 };
      new MutationObserver(() => changes.count++).observe(total, { attributeFilter: ['value'] });
      return changes;
    });

    const browser = page.context().browser();
    if (browser && gpuYields) await lowerSoftwareGpu(browser);
    await browser?.startTracing(page, {
      categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'],
    });
    const started = performance.now();
    await page.mouse.down();
    const moves: Promise<void>[] = [];
    for (let move = 1; move <= MOVES; move++) {
      const share = move / MOVES;
      // Not awaited: a real mouse does not wait for the page either.
      moves.push(
        page.mouse.move(
          left + share * (right - left),
          middle + (top - middle) * Math.sin(12 * share),
        ),
      );
      await new Promise((resolve) => setTimeout(resolve, MOVE_INTERVAL_MS));
    }
    await Promise.all(moves);
    const pictures = await counter.evaluate(({ count }) => count);
    const seconds = (performance.now() - started) / 1000;
    await page.mouse.up();
    await app.solved();
    const events: TraceEvent[] = JSON.parse(String(await browser?.stopTracing())).traceEvents;

    const ui = events.find(({ args }) => args?.data?.type === 'pointermove');
    const tasks = events.filter(
      ({ name, pid, tid }) => name === 'RunTask' && pid === ui?.pid && tid === ui.tid,
    );
    if (tasks.length === 0) throw new Error("The trace holds no task of the page's thread.");
    const longest = (key: 'dur' | 'tdur'): number =>
      tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
    return {
      seconds,
      pictures,
      tasks: tasks.length,
      longestMs: longest('dur'),
      longestCpuMs: longest('tdur'),
    };
  });
}

export async function dragRows(): Promise<Row[]> {
  const medianDrag = async (gpuYields: boolean): Promise<DragFigures> => {
    const drags: DragFigures[] = [];
    for (let run = 0; run < RUNS; run++) drags.push(await measureDrag(gpuYields));
    return medianBy(drags, ({ longestMs }) => longestMs);
  };
  const { seconds, pictures, longestMs, longestCpuMs } = await medianDrag(false);
  const yielding = await medianDrag(true);
  const row = (work: string, milliseconds: number): Row => ({
    work,
    ours: `${milliseconds.toFixed(1)} ms`,
    peer: `a budget of ${BUDGET_MS} ms`,
    ratio: milliseconds / BUDGET_MS,
    atMost: 1,
  });
  const drag = `${pictures} pictures in ${seconds.toFixed(1)} s`;
  return [
    row(`Longest UI-thread task in a drag on 131,072 triangles (${drag})`, longestMs),
    row("The same, by the thread's CPU time", longestCpuMs),
    row('The same, by the clock, with the software GPU at the lowest priority', yielding.longestMs),
  ];
}
