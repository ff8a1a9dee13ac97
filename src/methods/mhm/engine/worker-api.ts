import { transfer } from 'comlink';
import { runJob } from './run-job.ts';
import type { Condensed } from './types.ts';
import type { LocalWorker } from './workers.ts';

/** What each platform's worker exposes. */
export const localWorker: LocalWorker = {
  async run(tasks) {
    const results: Condensed[] = [];
    for (const task of tasks) results.push(await runJob(task));
    return transfer(
      results,
      results.map(({ responses }) => responses.buffer as ArrayBuffer),
    );
  },
};
