import { create } from 'zustand';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import { formatCsv } from '../../../formats/csv.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { countRuns, runAt, type SweepPlan } from '../../../scene/sweep/plan.ts';
import { type SweepColumn, sweepColumns, type SweepRow } from '../../../scene/sweep/run.ts';
import { FieldStatistics } from '../../../scene/sweep/statistics.ts';
import type { MapQuantity } from '../../maps/quantities.ts';
import { poolSize, type SolverPool, solverPool } from '../../pool/pool.ts';
import type { Work } from '../keep/records.ts';

/** A sweep and what has come of it so far. Each report of progress is a new object. */
export interface Ensemble {
  readonly work: Work;
  readonly plan: SweepPlan;
  readonly status: 'running' | 'done' | 'cancelled' | 'failed';
  readonly fault?: string;
  readonly workers: number;
  /** In the order of the plan. */
  readonly rows: readonly SweepRow[];
  readonly columns: readonly SweepColumn[];
  readonly mesh?: Mesh;
  /** Runs that converged on another mesh, because a parameter shapes it. */
  readonly remeshed: number;
  /** Over the runs that converged on `mesh`. Those of permeability are of its natural logarithm. */
  readonly statistics?: Readonly<Record<MapQuantity, FieldStatistics>>;
}

const REPORT_INTERVAL_MS = 250;

/** A sweep goes on while its page is closed. */
export const useEnsemble = create<{ ensemble?: Ensemble }>(() => ({}));

let pool: SolverPool | undefined;

/** Keeps the runs that have ended. */
export function cancelEnsemble(): void {
  pool?.close();
}

export async function runEnsemble(work: Work, plan: SweepPlan, cellCount: number): Promise<void> {
  cancelEnsemble();
  const count = countRuns(plan);
  const own = (pool = solverPool(work.files, Math.min(count, poolSize(cellCount))));
  // The workers would only queue for one graphics card.
  const scene = { ...work.scene, solver: { ...work.scene.solver, backend: 'cpu' as const } };
  const slots: SweepRow[] = [];
  let ensemble: Ensemble = {
    work,
    plan,
    status: 'running',
    workers: own.size,
    rows: [],
    columns: [],
    remeshed: 0,
  };
  let remeshed = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function report(change: Partial<Ensemble> = {}): void {
    clearTimeout(timer);
    timer = undefined;
    // `filter` passes over the slots of runs that are still under way.
    ensemble = { ...ensemble, ...change, rows: slots.filter(Boolean), remeshed };
    if (pool === own) useEnsemble.setState({ ensemble });
  }

  report();
  try {
    const { mesh, boundaries, wells } = await own.run((worker) => worker.outline(scene));
    const named = (names: string[]): { name: string }[] => names.map((name) => ({ name }));
    const columns = sweepColumns(plan, {
      problem: { namedBoundaries: named(boundaries) },
      wells: named(wells),
    });
    const [pressure, speed, permeability] = [0, 1, 2].map(
      () => new FieldStatistics(mesh.cellCount),
    );
    report({ mesh, columns, statistics: { pressure, speed, permeability } });
    await own.forEach(count, async (worker, index) => {
      const { row, maps } = await worker.run(scene, runAt(plan, index));
      slots[index] = row;
      if (maps) {
        pressure.add(maps.pressure);
        speed.add(maps.speed);
        permeability.add(maps.permeability.map(Math.log));
      } else if (row.summary?.converged) remeshed++;
      timer ??= setTimeout(report, REPORT_INTERVAL_MS);
    });
    report({ status: 'done' });
  } catch (error) {
    report(
      error instanceof CancelledError
        ? { status: 'cancelled' }
        : { status: 'failed', fault: messageOf(error) },
    );
  } finally {
    own.close();
  }
}

/** The table that `darcylab sweep` writes. */
export function runsCsv({ columns, rows }: Ensemble): string {
  return formatCsv(
    columns.map(({ name }) => name),
    rows.map((row) => columns.map(({ value }) => value(row))),
  );
}

/** A row for each cell: its centroid, and the mean and variance of each field there. */
export function mapsCsv({ mesh, statistics }: Ensemble): string {
  if (!mesh || !statistics) return '';
  const { pressure, speed, permeability: lnPermeability } = statistics;
  const fields = Object.entries({ pressure, speed, lnPermeability });
  const columns = fields.flatMap(([, field]) => [field.mean, field.variance()]);
  return formatCsv(
    ['x', 'y', 'z', ...fields.flatMap(([name]) => [`${name}.mean`, `${name}.variance`])],
    Array.from({ length: mesh.cellCount }, (_, cell) => [
      ...mesh.cellCentroids.subarray(3 * cell, 3 * cell + 3),
      ...columns.map((values) => values[cell]),
    ]),
  );
}
