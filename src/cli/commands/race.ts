import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { describeTrack, LANE_HEADINGS, laneCells } from '../../methods/race/table.ts';
import type { RaceResult, Track } from '../../methods/race/types.ts';
import { isSparseMatrixFile, kindOfFile } from '../../scene/imports/kinds.ts';
import { readBytes } from '../disk.ts';
import { FAILED } from '../exit-status.ts';
import { requireDarcy } from '../../scene/physics/choice.ts';
import { openBytesAsScene } from '../open-scene.ts';
import { alignColumns, printable, type Watch, watched } from '../terminal.ts';

interface Flags {
  readonly solver?: string[];
  readonly system?: string;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly json?: boolean;
}

export function registerRace(program: Command): void {
  program
    .command('race')
    .description('run several linear solvers on one system, and compare them')
    .argument('<input>', 'a scene, a mesh or grid file, or a Matrix Market matrix')
    .argument('[files...]', "the matrix's right-hand side, or more data files")
    .option(
      '--solver <name>',
      '[ITERATION+]PRECONDITIONER[,OPTION=VALUE…], as in cg+mic,patch=4; may be repeated',
      (name: string, earlier: string[] = []) => [...earlier, name],
    )
    .option('--system <id>', "the scene's system: hybrid (the default), saddle-point, …")
    .option('--tolerance <number>', 'of the relative residual, or of what "stop" names', Number)
    .option('--max-iterations <count>', 'for each solver', Number)
    .option('--json', 'print the result as JSON, with the histories')
    .action(runRace);
}

async function runRace(path: string, others: string[], flags: Flags): Promise<void> {
  const { race } = await import('../../methods/race/race.ts');
  const result = await watched(async (watch) =>
    race(await openTrack(path, others, flags.system, watch), {
      ...flags,
      solvers: flags.solver,
      signal: watch.signal,
      onLane: ({ solver, iterations }) => watch.show(`${solver}: iteration ${iterations}`),
    }),
  );
  console.log(flags.json ? JSON.stringify(result, null, 2) : readableRace(result));
  if (!result.lanes.some(({ status }) => status === 'converged')) process.exitCode = FAILED;
}

async function openTrack(
  path: string,
  others: readonly string[],
  system: string | undefined,
  watch: Watch,
): Promise<Track> {
  const bytes = await readBytes(path);
  if (
    /\.mtx$/i.test(path) ||
    isSparseMatrixFile(path, bytes) ||
    kindOfFile(path, bytes) === 'solution'
  ) {
    if (system) throw new InputError(`--system is for scenes, and ${path} is a matrix.`);
    const { trackOfFiles } = await import('../../scene/imports/matrix.ts');
    const files = [{ name: path, bytes }];
    for (const name of others) files.push({ name, bytes: await readBytes(name) });
    return trackOfFiles(files);
  }
  const { trackOfProblem } = await import('../../methods/race/tracks.ts');
  const { scene, session } = await openBytesAsScene(path, bytes, others);
  requireDarcy(scene, 'the race');
  return trackOfProblem((await session.build(scene, watch)).problem, system);
}

function readableRace(result: RaceResult): string {
  const notes = result.lanes.flatMap(({ solver, notices }) =>
    notices.map((text) => `${solver}: ${text}`),
  );
  const parts = [
    [describeTrack(result), ...result.notices].join('\n'),
    alignColumns([LANE_HEADINGS, ...result.lanes.map(laneCells)]),
    notes.join('\n'),
  ];
  return printable(parts.join('\n\n').trimEnd());
}
