import { proxy } from 'comlink';
import { useMemo, useState } from 'react';
import type { ErrorPoint, ErrorStudy, FineSolver, Route } from '../../../scene/skeleton-errors.ts';
import type { Scene } from '../../../scene/types.ts';
import { useDocument } from '../../api.ts';
import { type Job, type Outcome, useJob } from '../compare/solving.ts';

/** A drag makes a new scene at every move, and no worker should start for those. */
const LULL_MS = 250;

/** An error below this is the solvers' own: the two solutions are the same. */
export const EXACT = 1e-6;

export function lull(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, LULL_MS));
}

export interface Measurement {
  readonly scene: Scene;
  readonly fine: FineSolver;
  readonly routes: readonly Route[];
}

/** On a worker of its own, which ends when the measurement changes. Stopping keeps the points. */
export function useMeasurement(
  measurement: Measurement | undefined,
  stopped = false,
): Outcome<ErrorStudy> & { points: readonly ErrorPoint[] } {
  // As text, so that an edit which leaves it the same does not start it again.
  const key = JSON.stringify(measurement) as string | undefined;
  const [found, setFound] = useState<{ key?: string; points: ErrorPoint[] }>({ points: [] });
  const job = useMemo<Job<ErrorStudy> | undefined>(() => {
    if (!key || stopped) return undefined;
    return async (workerFor) => {
      const { scene, fine, routes } = JSON.parse(key) as Measurement;
      const points: ErrorPoint[] = [];
      const onPoint = proxy((point: ErrorPoint) => {
        points.push(point);
        setFound({ key, points: [...points] });
      });
      await lull();
      return workerFor(useDocument.getState().files).run((worker) =>
        worker.measureRoutes(scene, fine, routes, onPoint),
      );
    };
  }, [key, stopped]);
  return { ...useJob(job), points: found.key === key ? found.points : [] };
}
