import { useEffect, useMemo, useState } from 'react';
import type { CellField, Difference } from '../../../analysis/difference.ts';
import { messageOf } from '../../../core/errors.ts';
import type { Scene } from '../../../scene/types.ts';
import { type Units, unitsOf } from '../../../scene/units.ts';
import type { SceneFiles } from '../../api.ts';
import { type SolverPool, solverPool } from '../../pool/pool.ts';
import type { Solved } from '../../pool/worker.ts';
import { useBackendOverride } from '../../solver/client.ts';
import type { Quantity } from './quantities.ts';
import { sceneFor, type Side } from './sides.ts';
import type { Source } from './sources.ts';

export interface SolvedSide extends Solved {
  readonly scene: Scene;
  readonly units: Units;
}

/** Has neither while the work goes on. */
export interface Outcome<T> {
  readonly value?: T;
  readonly fault?: string;
}

export type Job<T> = (workerFor: (files: SceneFiles) => SolverPool) => Promise<T>;

/** Runs the job on a worker of its own, which ends with it, or as soon as the job changes. */
export function useJob<T>(job: Job<T> | undefined): Outcome<T> {
  const [ended, setEnded] = useState<Outcome<T> & { job?: Job<T> }>({});
  useEffect(() => {
    let wanted = true;
    let pool: SolverPool | undefined;
    job?.((files) => {
      pool = solverPool(files, 1);
      if (!wanted) pool.close();
      return pool;
    })
      .then(
        (value) => wanted && setEnded({ job, value }),
        (error: unknown) => wanted && setEnded({ job, fault: messageOf(error) }),
      )
      .finally(() => pool?.close());
    return () => {
      wanted = false;
      pool?.close();
    };
  }, [job]);
  return ended.job === job ? ended : {};
}

export function useSolvedSide(source: Source, { method, refine }: Side): Outcome<SolvedSide> {
  const job = useMemo<Job<SolvedSide>>(
    () => async (workerFor) => {
      const work = await source.load();
      const { backend } = useBackendOverride.getState();
      const chosen = sceneFor(work.scene, { method, refine });
      const scene = backend ? { ...chosen, solver: { ...chosen.solver, backend } } : chosen;
      const solved = await workerFor(work.files).run((worker) => worker.solve(scene));
      return { ...solved, scene, units: unitsOf(scene) };
    },
    [source, method, refine],
  );
  return useJob(job);
}

/** B - A; for a ratio, of its logarithm. */
export function useDifference(
  a: SolvedSide | undefined,
  b: SolvedSide | undefined,
  { id, ratio }: Quantity,
): Outcome<Difference> {
  const job = useMemo<Job<Difference> | undefined>(() => {
    if (!a || !b) return undefined;
    const fieldOf = ({ mesh, maps, pressureGradients }: Solved): CellField => ({
      mesh,
      values: ratio ? maps[id].map(Math.log10) : maps[id],
      gradients: id === 'pressure' ? pressureGradients : undefined,
    });
    return async (workerFor) => {
      if (!a.maps[id] || !b.maps[id]) throw new Error('Only one side has this field.');
      if (a.units.id !== b.units.id) throw new Error('The two scenes have different units.');
      if (String(a.mesh.axes) !== String(b.mesh.axes)) {
        throw new Error('The two meshes do not lie in the same space.');
      }
      const pool = workerFor(new Map());
      const found = await pool.run((worker) => worker.difference(fieldOf(a), fieldOf(b)));
      if (Number.isNaN(found.largest)) throw new Error('The two domains do not overlap.');
      return found;
    };
  }, [a, b, id, ratio]);
  return useJob(job);
}
