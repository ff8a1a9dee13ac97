import { wrap } from 'comlink';
import { notify } from '../state/notices.ts';
import { useResults } from '../state/results.ts';
import type { SolverApi } from './worker/main.ts';

const worker = new Worker(new URL('./worker/main.ts', import.meta.url), {
  type: 'module',
  name: 'solver',
});

worker.addEventListener('error', ({ message }) => {
  useResults.setState({ status: 'failed' });
  notify(message || 'Its script could not be loaded.', {
    tone: 'error',
    title: 'The solver stopped',
  });
});

/** The one solve worker. */
export const solver = wrap<SolverApi>(worker);
