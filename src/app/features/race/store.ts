import { proxy } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import type { Lane, TrackFacts } from '../../../methods/race/types.ts';
import { navigate, workerOf } from '../../api.ts';
import type * as Queries from './worker.ts';

export const raceWorker = workerOf<typeof Queries>('race');

/** A race that is running or has ended. */
export interface Heat {
  readonly status: 'running' | 'done' | 'cancelled' | 'failed';
  readonly facts: TrackFacts;
  readonly solvers: readonly string[];
  readonly tolerance: number;
  /** Those that have started. */
  readonly lanes: readonly Lane[];
  readonly fault?: string;
}

interface RaceState {
  readonly source: Queries.Source;
  /** The title of the matrix that was last opened. */
  readonly file?: string;
  /** The user's line-up. Until there is one, the suggested solvers run. */
  readonly solvers?: readonly string[];
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly against: 'iteration' | 'seconds';
  readonly heat?: Heat;
}

export const useRace = create<RaceState>(() => ({
  source: { system: 'hybrid' },
  tolerance: 1e-8,
  maxIterations: 2000,
  against: 'iteration',
}));

/** Counts the races, so that news of an earlier one is dropped. */
let current = 0;

export async function startRace(facts: TrackFacts, solvers: readonly string[]): Promise<void> {
  const own = ++current;
  const { source, tolerance, maxIterations } = useRace.getState();
  let heat: Heat = { status: 'running', facts, solvers, tolerance, lanes: [] };
  function update(change: Partial<Heat>): void {
    if (own !== current || heat.status !== 'running') return;
    heat = { ...heat, ...change };
    useRace.setState({ heat });
  }
  const onLane = (lane: Lane, index: number): void =>
    update({ lanes: Object.assign([...heat.lanes], { [index]: lane }) });
  update({});
  try {
    const result = await raceWorker.run(
      source,
      { solvers, tolerance, maxIterations },
      proxy(onLane),
    );
    update({ status: 'done', facts: result, lanes: result.lanes });
  } catch (error) {
    const cancelled = error instanceof Error && error.name === 'CancelledError';
    update(cancelled ? { status: 'cancelled' } : { status: 'failed', fault: messageOf(error) });
  }
}

export function chooseSource(source: Queries.Source): void {
  current++;
  void raceWorker.cancel();
  useRace.setState({ source, solvers: undefined, heat: undefined });
}

/** Opens a Matrix Market matrix, perhaps with its right-hand side, on the race's page. */
export async function raceOnFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  const file = await raceWorker.open(files);
  useRace.setState({ file });
  chooseSource({ file });
  navigate('race');
}
