import { effectivePermeability } from '../../analysis/effective-permeability.ts';
import { InputError } from '../../core/errors.ts';
import type { CsvCell } from '../../formats/csv.ts';
import type { SceneHooks, SceneResult, SceneSession, SceneSummary } from '../session.ts';
import type { Scene } from '../types.ts';
import { sceneForRun, type SweepPlan, type SweepRun } from './plan.ts';

/** What is kept of one run: small, plain data. It has a summary or an error. */
export interface SweepRow {
  readonly run: SweepRun;
  readonly summary?: SceneSummary;
  /** In the scene's units, where the scene is set up as a permeameter. */
  readonly effectivePermeability?: number;
  readonly error?: string;
}

/** Values that make the scene invalid give a row with the error, so that the other runs go on. */
export async function solveRun(
  session: SceneSession,
  scene: Scene,
  run: SweepRun,
  hooks?: SceneHooks,
): Promise<{ row: SweepRow; result?: SceneResult }> {
  try {
    const result = await session.solve(sceneForRun(scene, run), hooks);
    const { summary, built, solution } = result;
    const { effective } = effectivePermeability(built.problem, solution.flux, !!result.frames);
    const inUnits = effective === undefined ? undefined : effective / built.units.mobility;
    return { row: { run, summary, effectivePermeability: inUnits }, result };
  } catch (error) {
    if (error instanceof InputError) return { row: { run, error: error.message } };
    throw error;
  }
}

export interface SweepColumn {
  readonly name: string;
  /** `result` columns hold numbers that are worth a histogram. */
  readonly kind: 'input' | 'result' | 'report';
  value(row: SweepRow): CsvCell;
}

/** The table of a sweep. `built` is the unvaried scene, so that every shard has the same columns. */
export function sweepColumns(
  plan: SweepPlan,
  built: {
    readonly problem: { readonly namedBoundaries: readonly { readonly name: string }[] };
    readonly wells: readonly { readonly name: string }[];
  },
): SweepColumn[] {
  type Read = SweepColumn['value'];
  const input = (name: string, value: Read): SweepColumn => ({ name, kind: 'input', value });
  const result = (name: string, value: Read): SweepColumn => ({ name, kind: 'result', value });
  const report = (name: string, value: Read): SweepColumn => ({ name, kind: 'report', value });
  return [
    input('run', ({ run }) => run.index + 1),
    ...(plan.seeds ? [input('seed', ({ run }) => run.seed)] : []),
    ...Object.keys(plan.parameters ?? {}).map((name) =>
      input(`parameters.${name}`, ({ run }) => run.parameters[name]),
    ),
    report('status', ({ summary }) => summary?.status ?? 'error'),
    result('effectivePermeability', (row) => row.effectivePermeability),
    result('inflow', ({ summary }) => summary?.inflow),
    ...built.problem.namedBoundaries.map(({ name }) =>
      result(`flow.${name}`, ({ summary }) => summary?.flow[name]),
    ),
    ...(['min', 'max', 'mean'] as const).map((key) =>
      result(`pressure.${key}`, ({ summary }) => summary?.pressure[key]),
    ),
    ...built.wells.flatMap(({ name }, k) =>
      (['rate', 'pressure'] as const).map((key) =>
        result(`wells.${name}.${key}`, ({ summary }) => summary?.wells[k][key]),
      ),
    ),
    ...(['cells', 'iterations', 'massImbalance'] as const).map((key) =>
      report(key, ({ summary }) => summary?.[key]),
    ),
    report('seconds', ({ summary }) => summary && summary.seconds.read + summary.seconds.solve),
    report('message', ({ summary, error }) => error ?? summary?.notices.join(' ')),
  ];
}
