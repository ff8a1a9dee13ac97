import { type Command, Option } from 'commander';
import { formatCount, formatNumber } from '../../core/format.ts';
import type { SolveReport } from '../../problem/types.ts';
import { exportable, exportFormat } from '../../scene/exports/index.ts';
import {
  type BuiltScene,
  isPhysicsResult,
  type SceneResult,
  type SceneSummary,
} from '../../scene/session.ts';
import type { SolverSpec } from '../../scene/types.ts';
import { readBytes } from '../disk.ts';
import { FAILED } from '../exit-status.ts';
import { openScene } from '../open-scene.ts';
import { physicsRows } from '../physics-text.ts';
import { alignColumns, printable, watched } from '../terminal.ts';
import { writeExports } from './export.ts';

interface SolveFlags extends Pick<SolverSpec, 'method' | 'backend' | 'tolerance'> {
  readonly json?: boolean;
  readonly out?: string[];
  readonly solution?: string;
  readonly progress?: boolean;
}

export function registerSolve(program: Command): void {
  program
    .command('solve')
    .description('solve a scene and print a summary')
    .argument('<scene>', 'a scene file, or a mesh or grid file')
    .argument('[files...]', 'more data files, such as the permeabilities for a mesh')
    .option('--json', 'print the summary as JSON')
    .option(
      '--out <file>',
      'write .vtu, .msh, .csv, faces.csv, .pvd, .mtx or .petsc; may be repeated',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option('--solution <file>', 'load and check the solution of the exported system instead')
    .option('--method <id>', "instead of the scene's")
    .addOption(
      new Option('--backend <name>', "instead of the scene's").choices(['auto', 'cpu', 'webgpu']),
    )
    .option('--tolerance <number>', "instead of the scene's", Number)
    .option('--progress', 'show progress even if standard error is not a terminal')
    .action(solve);
}

async function solve(
  path: string,
  others: string[],
  { json, out = [], solution, progress, ...overrides }: SolveFlags,
): Promise<void> {
  out.forEach(exportFormat);
  const { scene, session, notices } = await openScene(path, ...others);
  const solver = { ...scene.solver, ...overrides };
  // The scene's options belong to the scene's method.
  if (overrides.method && overrides.method !== scene.solver?.method) delete solver.options;
  const result = await watched(async (watch) => {
    const result = await (solution
      ? load(solution, await session.build({ ...scene, solver }, watch), solver.tolerance)
      : session.solveAny({ ...scene, solver }, watch));
    await writeExports({ ...exportable(result), solver, signal: watch.signal }, out);
    return result;
  }, progress);
  const summary = { ...result.summary, notices: [...notices, ...result.summary.notices] };
  const table = alignColumns(
    isPhysicsResult(result)
      ? physicsRows(result)
      : darcyRows(result.summary, result.solution.report),
  );
  const notes = summary.notices.map((notice) => `Note: ${printable(notice)}`);
  console.log(json ? JSON.stringify(summary, null, 2) : [table, ...notes].join('\n'));
  if (!summary.converged) process.exitCode = FAILED;
}

async function load(name: string, built: BuiltScene, tolerance?: number): Promise<SceneResult> {
  const { loadSolution } = await import('../../scene/imports/solution.ts');
  return loadSolution(built, { name, bytes: await readBytes(name) }, tolerance);
}

const FRACTURES_LISTED = 12;

function darcyRows(summary: SceneSummary, { diagnostics }: SolveReport): string[][] {
  const { pressure, seconds, time, fractures = [] } = summary;
  const exact = (value: number): string => formatNumber(value, 7);
  return [
    ['status', `${summary.status} after ${formatCount(summary.iterations)} iterations`],
    ['method', `${summary.method} on ${summary.backend}`],
    ['size', `${formatCount(summary.cells)} cells, ${formatCount(summary.unknowns)} unknowns`],
    ['residual', formatNumber(summary.residual, 2)],
    ['mass imbalance', formatNumber(summary.massImbalance, 2)],
    ['pressure', `${exact(pressure.min)} to ${exact(pressure.max)}, mean ${exact(pressure.mean)}`],
    ...(time
      ? [
          [
            'time',
            `${exact(time.time)} after ${formatCount(time.steps)} steps of ${exact(time.step)}`,
          ],
          ['pressure over time', `${exact(time.pressure.min)} to ${exact(time.pressure.max)}`],
          ['volume stored', exact(time.stored)],
        ]
      : []),
    ['total flow', `${exact(summary.inflow)} in, ${exact(summary.outflow)} out`],
    ...Object.entries(summary.flow).map(([name, flow]) => [`  out through ${name}`, exact(flow)]),
    ...(summary.equivalentPermeability === undefined
      ? []
      : [['equivalent permeability', exact(summary.equivalentPermeability)]]),
    ...summary.wells.map(({ name, rate, pressure }) => [
      `  well ${name}`,
      `rate ${exact(rate)} at pressure ${exact(pressure)}`,
    ]),
    ...(fractures.length > FRACTURES_LISTED
      ? [['fractures', `${formatCount(fractures.length)}; --json lists them`]]
      : fractures.map(({ name, pressure, throughflow }) => [
          `  in ${name}`,
          pressure === null
            ? 'left out'
            : `flow ${exact(throughflow)} at mean pressure ${exact(pressure)}`,
        ])),
    ...diagnostics.map(({ label, value }) => [label, exact(value)]),
    ...(summary.adaptation ?? []).map(({ unknowns, estimate }, step) => [
      `  step ${step}`,
      `estimate ${exact(estimate)} with ${formatCount(unknowns)} unknowns`,
    ]),
    [
      'seconds',
      `${formatNumber(seconds.read, 2)} to read, ${formatNumber(seconds.solve, 2)} to solve`,
    ],
  ];
}
