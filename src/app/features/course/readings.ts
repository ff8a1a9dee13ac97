import { createContext } from 'react';
import type { Readings } from '../../../lessons/formulas.ts';
import { useQuery, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

export interface Live {
  /** The last numbers known. */
  readonly readings?: Readings;
  /** Whether they are those of the scene as it is now. */
  readonly settled: boolean;
  /** Whether that scene is the one written, so that the text's claims must hold in it. */
  readonly asWritten?: boolean;
}

/** Where a lesson's text takes its numbers from. */
export const LiveContext = createContext<Live>({ settled: false });

const query = (): Promise<Readings> => workerOf<typeof Worker>('course').readings();

export function useStageReadings(): Live {
  const { value, stale } = useQuery(query);
  return { readings: value, settled: !stale };
}
