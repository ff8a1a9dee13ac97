import type { Command } from 'commander';
import { describeFile, descriptionRows } from '../../scene/imports/describe.ts';
import { SceneFiles } from '../../scene/imports/files.ts';
import { gridGuesses, sceneFromFiles } from '../../scene/imports/from-files.ts';
import { folderLoader } from '../disk.ts';
import { alignColumns, printable } from '../terminal.ts';

export function registerInspect(program: Command): void {
  program
    .command('inspect')
    .description('show what is understood of mesh and grid files')
    .argument('<files...>', 'files in any format that a scene can name')
    .option('--json', 'print the descriptions as JSON')
    .option('--scene', 'print the scene that the files make, as a start for your own')
    .action(inspect);
}

async function inspect(paths: string[], flags: { json?: boolean; scene?: boolean }): Promise<void> {
  const files = new SceneFiles(folderLoader('.'));
  if (flags.scene) {
    const { scene, notices } = await sceneFromFiles(paths, files);
    for (const notice of notices) console.error(`Note: ${printable(notice)}`);
    console.log(JSON.stringify(scene, null, 2));
    return;
  }
  const reports = [];
  for (const name of paths) {
    const file = { ...(await files.read(name)), name };
    const likelyGrids = gridGuesses({ all: [file], values: file }).map(({ grid }) => grid);
    reports.push({ file: name, ...describeFile(file), likelyGrids, notices: file.notices });
  }
  const texts = reports.map((report) => {
    const grids = report.likelyGrids.map((grid) => grid.join(' × ')).join(', ');
    return alignColumns([
      ['File', report.file],
      ...descriptionRows(report),
      ...(grids ? [['Likely grids', grids]] : []),
      ...report.notices.map((notice) => ['Note', notice]),
    ]);
  });
  console.log(flags.json ? JSON.stringify(reports, null, 2) : texts.join('\n\n'));
}
