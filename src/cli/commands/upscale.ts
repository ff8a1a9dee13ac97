import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber, formatPoint } from '../../core/format.ts';
import { AVERAGES } from '../../methods/upscaling/average-names.ts';
import { principalAxes } from '../../methods/upscaling/tensors.ts';
import { sceneText } from '../../scene/bundle.ts';
import { exportFormat } from '../../scene/exports/index.ts';
import type { SceneResult } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { comparisonRows } from '../../scene/upscale/comparison-rows.ts';
import { upscale } from '../../scene/upscale/index.ts';
import type { FlowComparison, UpscaleSettings, Upscaling } from '../../scene/upscale/types.ts';
import { writeBytes } from '../disk.ts';
import { FAILED } from '../exit-status.ts';
import { openScene } from '../open-scene.ts';
import { alignColumns, printable, watched } from '../terminal.ts';
import { writeExports } from './export.ts';

interface UpscaleFlags extends UpscaleSettings {
  readonly json?: boolean;
  readonly out?: string[];
}

export function registerUpscale(program: Command): void {
  program
    .command('upscale')
    .description('bound the homogenised permeability, or upscale a scene to a coarse grid')
    .argument('<scene>', 'a scene file, or a mesh or grid file')
    .argument('[files...]', 'more data files, such as the permeabilities for a mesh')
    .option(
      '--grid <counts>',
      'coarse blocks, as in 6x22; without it the scene is one cell',
      parseGrid,
    )
    .addOption(
      new Option('--global <average>', 'solve once, and average over each block').choices(AVERAGES),
    )
    .addOption(
      new Option('--elements <kind>', 'whose tensors to take; mixed by default').choices([
        'mixed',
        'nodal',
      ]),
    )
    .option('--refine <rounds>', 'halve the bricks of the cell problems so many times', Number)
    .option('--simplices', 'cut the bricks into two triangles or five tetrahedra')
    .option('--well <name>', 'take the ring round this well as the cell')
    .option('--radius <length>', 'of that ring', Number)
    .option('--json', 'print the result as JSON')
    .option(
      '--out <file>',
      'write the coarse scene as .json, or its tensors and flow as .vtu, .msh or .csv; may be repeated',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .action(run);
}

function parseGrid(text: string): number[] {
  if (!/^\d+([x,×]\d+)+$/.test(text))
    throw new InvalidArgumentError('Write it as 6x22 or 6x22x17.');
  return text.split(/\D/).map(Number);
}

async function run(
  path: string,
  others: string[],
  { json, out = [], ...settings }: UpscaleFlags,
): Promise<void> {
  const isScene = (name: string): boolean => name.toLowerCase().endsWith('.json');
  const exports = out.filter((name) => !isScene(name));
  exports.forEach(exportFormat);
  if (out.length > 0 && !settings.grid) {
    throw new InputError('--out writes a coarse grid, so it needs --grid. One block will do.');
  }
  const { scene, session, notices } = await openScene(path, ...others);
  const results: SceneResult[] = [];
  const { scene: coarse, ...found } = await watched((watch) =>
    upscale(session, scene, settings, { ...watch, onCoarse: (result) => results.push(result) }),
  );
  if (coarse) {
    for (const name of out.filter(isScene)) await writeBytes(name, sceneText(coarse));
    await writeExports(results[0], exports);
  }
  const summary = { ...found, notices: [...notices, ...found.notices] };
  const lines = [
    coarse && summary.comparison
      ? gridTable(summary, summary.comparison, coarse)
      : cellTable(summary),
    ...out.map((name) => `Wrote ${name}.`),
    ...summary.notices.map((notice) => `Note: ${notice}`),
  ];
  console.log(json ? JSON.stringify(summary, null, 2) : printable(lines.join('\n')));
  if (!summary.converged) process.exitCode = FAILED;
}

const figure = (value: number): string => formatNumber(value, 6);

function cellTable({
  axes,
  blocks: [{ tensor, lower = tensor, upper = tensor }],
  gap = 0,
}: Upscaling): string {
  const [low, high, own] = [lower, upper, tensor].map(principalAxes);
  // An entry that is zero but for the solver's tolerance is shown as zero.
  const entry = (k: number[][], i: number, j: number): string =>
    figure(k[i][j] ** 2 < 1e-18 * k[i][i] * k[j][j] ? 0 : k[i][j]);
  return alignColumns([
    ['', 'mixed (lower)', 'nodal (upper)'],
    ...axes.flatMap((row, i) =>
      axes
        .slice(i)
        .map((column, k) => [`K${row}${column}`, entry(lower, i, i + k), entry(upper, i, i + k)]),
    ),
    ...own.directions.map((direction, k) => [
      `principal ${k + 1}`,
      figure(low.values[k]),
      figure(high.values[k]),
      `along ${formatPoint(direction.map((part) => Number(part.toFixed(4))))}`,
    ]),
    ['gap', `${formatNumber(100 * gap, 2)}%`],
  ]);
}

function gridTable({ blocks, gap }: Upscaling, comparison: FlowComparison, scene: Scene): string {
  const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;
  return alignColumns([
    ['', 'fine', 'coarse'],
    ['Cells', formatCount(comparison.fine.cells), formatCount(blocks.length)],
    ...comparisonRows(comparison, scene).map(({ name, fine, coarse }) => [
      name,
      figure(fine),
      figure(coarse),
    ]),
    ['Error in the flow', '', percent(comparison.flowError)],
    ['Error in the pressure', '', percent(comparison.pressureError)],
    ...(gap === undefined ? [] : [['Widest gap of the bounds', '', percent(gap)]]),
  ]);
}
