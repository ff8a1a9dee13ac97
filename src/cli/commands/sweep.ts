import { appendFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { csvLines } from '../../formats/csv.ts';
import { checkPlan, runAt, shardIndices } from '../../scene/sweep/plan.ts';
import { common, solveRun, sweepColumns } from '../../scene/sweep/run.ts';
import { writeBytes } from '../disk.ts';
import { FAILED } from '../exit-status.ts';
import { openScene } from '../open-scene.ts';
import { watched } from '../terminal.ts';
import { parseSeeds, parseShard, parseVariations } from './sweep-values.ts';

interface SweepFlags {
  readonly seeds?: string;
  readonly vary?: string[];
  readonly shard?: string;
  readonly out?: string;
  readonly progress?: boolean;
}

export function registerSweep(program: Command): void {
  program
    .command('sweep')
    .description('solve a scene for many seeds and parameter values, with a CSV row for each')
    .argument('<scene>', 'a scene file')
    .option('--seeds <list>', 'seeds for its random media: 1-100 or 3,7,9')
    .option(
      '--vary <name=values>',
      'a parameter: k=1,2,5 or k=first:last:count[:log]; may be repeated',
      (value, earlier: string[] = []) => [...earlier, value],
    )
    .option('--shard <i/n>', 'do only the i-th of n equal shares of the runs')
    .option('--out <file>', 'write here instead of to standard output')
    .option('--progress', 'show progress even if standard error is not a terminal')
    .action(sweep);
}

async function sweep(path: string, flags: SweepFlags): Promise<void> {
  const { seeds, vary, shard = '1/1', out } = flags;
  if (seeds === undefined && !vary) throw new InputError('sweep needs --seeds, --vary or both.');
  const plan = {
    seeds: seeds === undefined ? undefined : parseSeeds(seeds),
    parameters: parseVariations(vary ?? []),
  };
  const share = parseShard(shard);
  const { scene, session } = await openScene(path);
  checkPlan(scene, plan);
  const indices = shardIndices(plan, ...share);

  // Rows on a terminal are their own progress.
  const progress = flags.progress ?? (process.stderr.isTTY && !(!out && process.stdout.isTTY));
  let failures = 0;
  await watched(async ({ signal, show }) => {
    const columns = sweepColumns(plan, await session.build(scene, { signal }));
    const names = columns.map(({ name }) => name);
    const [header] = csvLines(names, []);
    await (out ? writeBytes(out, header) : append(undefined, header));
    for (const [done, index] of indices.entries()) {
      show(`run ${formatCount(done + 1)} of ${formatCount(indices.length)}`);
      const { row } = await solveRun(session, scene, runAt(plan, index), { signal });
      if (!common(row)?.converged) failures++;
      const [, line] = csvLines(names, [columns.map((column) => column.value(row))]);
      await append(out, line);
      // Quick runs never wait for anything, and Ctrl-C is heard only from the event loop.
      await new Promise(setImmediate);
    }
  }, Boolean(progress));

  if (failures === 0) return;
  console.error(
    `darcylab: ${formatCount(failures)} of ${formatCount(indices.length)} runs failed; ` +
      'the status and message columns say why.',
  );
  process.exitCode = FAILED;
}

/** Each row is written as it comes, so that an interrupted sweep keeps its finished runs. */
async function append(out: string | undefined, text: string): Promise<void> {
  if (!out) return void process.stdout.write(text);
  await appendFile(out, text).catch((error: unknown) => {
    throw new InputError(`cannot write ${out}: ${messageOf(error)}.`);
  });
}
