/** Whether reading is linear: the time and memory of each format at ten times the size. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { formatCount, formatNumber } from '../src/core/format.ts';
import { seededRandom } from '../src/core/random.ts';
import { writeGmsh } from '../src/formats/gmsh/write.ts';
import { writeVtu } from '../src/formats/vtk/write.ts';
import { gridSource } from '../src/mesh/grid.ts';
import type { MeshSource } from '../src/mesh/types.ts';
import { contestant } from './bundle.ts';
import { CACHE, race, type Row } from './measure.ts';

interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/** Ten times the size may cost this many times as much. */
const LINEAR = 12;
const ROW_LENGTH = 100;

/** Each writes a file of so many things, which is a multiple of twice the row length. */
const WORKLOADS: readonly [string, string, number, (count: number) => string | Uint8Array][] = [
  ['a gzipped list', 'values', 336_600, (count) => gzipSync(values(count, 6), { level: 1 })],
  ['CSV points', 'points', 100_000, (count) => `x,y,K\n${values(3 * count, 3, ',')}`],
  ['an Eclipse include', 'values', 336_600, (count) => `PERMX\n${values(count, 6)}/\n`],
  [
    'an ESRI grid',
    'values',
    336_600,
    (count) =>
      `ncols ${ROW_LENGTH}\nnrows ${count / ROW_LENGTH}\ncellsize 1\n${values(count, ROW_LENGTH)}`,
  ],
  ['Gmsh text', 'triangles', 200_000, (count) => writeGmsh(triangles(count))],
  ['VTU with zlib', 'triangles', 200_000, (count) => writeVtu(triangles(count), [])],
];

export async function readingRows(): Promise<Row[]> {
  const read = await contestant<Cost>('reading.ts');
  const folder = join(CACHE, 'reading');
  mkdirSync(folder, { recursive: true });
  const rows = WORKLOADS.flatMap(([format, things, count, write]) => {
    const runs = [count, 10 * count].map((size) => {
      const path = join(folder, String(size));
      writeFileSync(path, write(size));
      return () => read(path);
    });
    const [small, large] = race(3, runs);
    const row = (measure: string, unit: string, size: (cost: Cost) => number): Row => ({
      work: `Reading ${format}, ${formatCount(10 * count)} ${things}: ${measure}`,
      ours: `${formatNumber(size(large), 2)} ${unit}`,
      peer: `a tenth as many, ${formatNumber(size(small), 2)} ${unit}`,
      ratio: size(large) / size(small),
      atMost: LINEAR,
    });
    return [
      row('time', 's', ({ seconds }) => seconds),
      row('memory', 'MB', ({ bytes }) => bytes / 1e6),
    ];
  });
  rmSync(folder, { recursive: true });
  return rows;
}

function values(count: number, perLine: number, separator = ' '): string {
  const random = seededRandom(1);
  const value = (): string => Math.exp(2 * random.normal()).toPrecision(6);
  const line = (): string => `${Array.from({ length: perLine }, value).join(separator)}\n`;
  return Array.from({ length: count / perLine }, line).join('');
}

function triangles(count: number): MeshSource {
  const grid = [ROW_LENGTH, count / (2 * ROW_LENGTH)];
  return gridSource({ grid, size: [Math.PI, Math.E], cell: 'triangle' });
}
