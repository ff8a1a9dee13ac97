/** The scenes that the benchmarks solve, as files. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openScene } from '../src/cli/open-scene.ts';
import { seededRandom } from '../src/core/random.ts';
import { rightHandSide } from '../src/linalg/network-system.ts';
import { networkToSparse } from '../src/linalg/network.ts';
import { assembleHybrid, numberFaces } from '../src/methods/hybrid/system.ts';
import type { Scene } from '../src/scene/types.ts';
import { CACHE } from './measure.ts';
import { writeSystem } from './peers/system-files.ts';

const BOUNDARY = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };

function save(name: string, content: string): string {
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, name), content);
  return join(CACHE, name);
}

function saveScene(name: string, parts: Pick<Scene, 'mesh' | 'permeability'>): string {
  return save(`${name}.json`, JSON.stringify({ version: 1, ...parts, boundary: BOUNDARY }));
}

/** 2n² triangles; ln K has standard deviation 2 and is drawn afresh for each square. */
export function roughGrid(n: number): string {
  const random = seededRandom(1);
  const values = Array.from({ length: n * n }, () => Math.exp(2 * random.normal()).toPrecision(6));
  save(`rough-${n}.txt`, values.join('\n'));
  return saveScene(`rough-${n}`, {
    mesh: { grid: [n, n], cell: 'triangle' },
    permeability: { file: `rough-${n}.txt` },
  });
}

/** A Gmsh mesh of about 524,000 triangles round nine holes, in Gmsh's own numbering. */
export function meshWithHoles(): string {
  const holes = Array.from({ length: 9 }, (_, k) => {
    const [x, y] = [0.2 + 0.3 * (k % 3), 0.2 + 0.3 * Math.floor(k / 3)];
    return `Disk(${k + 2}) = {${x}, ${y}, 0, 0.07};`;
  });
  const geometry = save(
    'holes.geo',
    [
      'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};',
      ...holes,
      'BooleanDifference{ Surface{1}; Delete; }{ Surface{2:10}; Delete; }',
      'Mesh.MeshSizeMax = 0.00195;\n',
    ].join('\n'),
  );
  const mesh = join(CACHE, 'holes.msh');
  if (!existsSync(mesh)) execFileSync('gmsh', ['-2', '-bin', '-v', '1', geometry, '-o', mesh]);
  roughGrid(512);
  return saveScene('holes', {
    mesh: { file: 'holes.msh' },
    permeability: { file: 'rough-512.txt', grid: [512, 512] },
  });
}

/** The whole of SPE10 model 2, if the public data are at hand. */
export function wholeSpe10(): string | undefined {
  const { DARCYLAB_DATA } = process.env;
  return DARCYLAB_DATA && join(DARCYLAB_DATA, 'cases/spe10-whole.json');
}

/** Saves the scene's hybridised system for the peers, and returns its folder. */
export async function saveHybridSystem(name: string, scenePath: string): Promise<string> {
  const { scene, session } = await openScene(scenePath);
  const { problem } = await session.build(scene);
  const system = assembleHybrid(problem, numberFaces(problem));
  return writeSystem(name, networkToSparse(system.matrix), rightHandSide(system));
}
