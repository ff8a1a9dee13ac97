import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, SCENE, scratchFolder, whileServing } from './cli/testing/built.ts';

const scratch = scratchFolder();
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `
import { InputError, type Scene, solveScene } from 'darcylab';

const scene: Scene = ${JSON.stringify({ ...SCENE, permeability: { file: 'k.txt' } })};
const fromDisk = await solveScene(scene);
const given = await solveScene(scene, { files: { 'k.txt': '6 '.repeat(32) } });
const pressure: Float64Array = given.fields.pressure;
// @ts-expect-error: the types know the keys of a scene.
const refused = await solveScene({ ...scene, colour: 1 }).catch((error) => error instanceof InputError);
console.log(JSON.stringify([fromDisk.flow.xmax, given.flow.xmax, pressure.length, refused]));
`;

async function expectWorkingInstall(name: string, source: string) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(project, 'scene.json'), JSON.stringify(SCENE));
  writeFileSync(join(project, 'k.txt'), '3\n'.repeat(32));
  writeFileSync(join(project, 'program.ts'), PROGRAM);
  run(project, 'npm', 'install', source);

  const cli = join(project, 'node_modules/.bin/darcylab');
  expect(JSON.parse(run(project, cli, 'solve', 'scene.json', '--json')).flow.xmax).toBeCloseTo(
    1.5,
    7,
  );
  await whileServing(cli, async (address) => {
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text())![1];
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(
      /javascript/,
    );
  });

  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  run(
    project,
    process.execPath,
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );
  const printed = JSON.parse(run(project, process.execPath, 'program.js'));
  expect(printed).toEqual([expect.closeTo(1.5, 7), expect.closeTo(3, 7), 64, true]);
}

test('the packed package serves, solves and imports with its types', async () => {
  const packed = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  await expectWorkingInstall('packed', join(scratch, packed.trim().split('\n').at(-1)!));
});

test.runIf(process.env.DARCYLAB_FULL)(
  'so does the last commit, installed from a git address',
  () => expectWorkingInstall('cloned', `git+${pathToFileURL(ROOT)}`),
  900_000,
);
