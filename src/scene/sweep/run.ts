import { effectivePermeability } from '../../analysis/effective-permeability.ts';
import { InputError } from '../../core/errors.ts';
import type { CsvCell } from '../../formats/csv.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import type { PhysicsSummary } from '../physics/summary.ts';
import {
  isPhysicsResult,
  type SceneHooks,
  type SceneResult,
  type SceneSession,
  type SceneSummary,
} from '../session.ts';
import type { Scene } from '../types.ts';
import { sceneForRun, type SweepPlan, type SweepRun } from './plan.ts';

/** What is kept of one run: small, plain data. It has a summary or an error. */
export interface SweepRow {
  readonly run: SweepRun;
  readonly summary?: SceneSummary;
  /** In its place, for a physics other than Darcy's. */
  readonly physics?: PhysicsSummary;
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
    const result = await session.solveAny(sceneForRun(scene, run), hooks);
    if (isPhysicsResult(result)) return { row: { run, physics: result.summary } };
    const { summary, built, solution } = result;
    const { effective } = effectivePermeability(
      built.problem,
      solution.flux,
      !!result.frames,
      solution.layers?.map(({ flux }) => flux),
    );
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
    readonly physics?: { readonly problem: PhysicsProblem };
  },
): SweepColumn[] {
  type Read = SweepColumn['value'];
  const input = (name: string, value: Read): SweepColumn => ({ name, kind: 'input', value });
  const result = (name: string, value: Read): SweepColumn => ({ name, kind: 'result', value });
  const report = (name: string, value: Read): SweepColumn => ({ name, kind: 'report', value });
  const inputs = [
    input('run', ({ run }) => run.index + 1),
    ...(plan.seeds ? [input('seed', ({ run }) => run.seed)] : []),
    ...Object.keys(plan.parameters ?? {}).map((name) =>
      input(`parameters.${name}`, ({ run }) => run.parameters[name]),
    ),
    report('status', (row) => common(row)?.status ?? 'error'),
  ];
  const costs = [
    report('seconds', (row) => {
      const seconds = common(row)?.seconds;
      return seconds && seconds.read + seconds.solve;
    }),
    report('message', (row) => row.error ?? common(row)?.notices.join(' ')),
  ];
  if (built.physics) {
    return [
      ...inputs,
      ...physicsResults(built.physics.problem).map(([name, read]) =>
        result(name, ({ physics }) => physics && read(physics)),
      ),
      ...(['cells', 'unknowns'] as const).map((key) =>
        report(key, ({ physics }) => physics?.[key]),
      ),
      ...costs,
    ];
  }
  return [
    ...inputs,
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
    ...costs,
  ];
}

/** What the summaries of all physics share. */
export function common({ summary, physics }: SweepRow): SceneSummary | PhysicsSummary | undefined {
  return summary ?? physics;
}

type PhysicsColumn = [name: string, read: (summary: PhysicsSummary) => CsvCell];

function physicsResults({ physics, mesh, namedBoundaries }: PhysicsProblem): PhysicsColumn[] {
  const type = physics.boundaryTotal?.type;
  const parts =
    type === 'vector'
      ? mesh.axes.map((i) => `.${'xyz'[i]}`)
      : type === 'complex'
        ? ['.real', '.imaginary']
        : type
          ? ['']
          : [];
  return [
    ...physics.totals.map(({ id }): PhysicsColumn => [`totals.${id}`, ({ totals }) => totals[id]]),
    ...namedBoundaries.flatMap(({ name }) =>
      parts.map((part, k): PhysicsColumn => [
        `boundaries.${name}${part}`,
        ({ boundaries }) => [boundaries[name]].flat()[k],
      ]),
    ),
    ...physics.fields.flatMap(({ id }) =>
      (['min', 'max', 'mean'] as const).map((key): PhysicsColumn => [
        `fields.${id}.${key}`,
        ({ fields }) => fields[id]?.[key],
      ]),
    ),
  ];
}
