import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import { writeGmsh } from '../../formats/gmsh/write.ts';
import { writeMarketVector } from '../../formats/matrix-market.ts';
import * as samples from '../../formats/testing/samples.ts';
import { writeVtu } from '../../formats/vtk/write.ts';
import { gridSource } from '../../mesh/grid.ts';
import { describeFile, descriptionRows } from './describe.ts';
import { sceneFromFiles } from './from-files.ts';
import { trackOfFiles } from './matrix.ts';
import { readVector } from './solution.ts';
import { sessionWith } from './testing/memory.ts';

/** More can be asked for, to search further than the suite has time to. */
const ROUNDS = Number(process.env.DARCYLAB_MUTATIONS ?? 200);
const WORDS = [
  '-1',
  '0',
  '1',
  '2',
  '0.5',
  '1e300',
  '1e999',
  '4294967296',
  '999999999999',
  'nan',
  '',
  'x',
  '/',
  '*',
  '3*',
  '"',
  '<',
  ',',
  ';',
  '\n',
  '__proto__',
];

/** Text as it is, and arrays as their bytes. */
function join(...parts: (string | ArrayBufferView)[]): Buffer {
  return Buffer.concat(
    parts.map((part) =>
      typeof part === 'string'
        ? Buffer.from(part, 'latin1')
        : Buffer.from(part.buffer, part.byteOffset, part.byteLength),
    ),
  );
}
const ints = (...values: number[]) => Int32Array.from(values);
const reals = (...values: number[]) => Float64Array.from(values);
const sizes = (...values: number[]) => BigUint64Array.from(values, BigInt);
const CORNERS = [reals(0, 0, 0), reals(1, 0, 0), reals(0, 1, 0)];

function appendedVtu(encoding: 'raw' | 'base64'): Buffer {
  const arrays = {
    points: join(...CORNERS),
    connectivity: ints(0, 1, 2),
    offsets: ints(3),
    types: ints(5),
  };
  let data = '';
  const [points, ...cells] = Object.entries(arrays).map(([name, values], k) => {
    const tag = `<DataArray type="${k ? 'Int32' : 'Float64'}" Name="${name}" format="appended" offset="${data.length}"/>`;
    const packed = deflateSync(values);
    for (const part of [join(ints(1, 32768, values.byteLength, packed.length)), packed]) {
      data += part.toString(encoding === 'raw' ? 'latin1' : 'base64');
    }
    return tag;
  });
  return join(
    '<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>',
    `<Piece NumberOfPoints="3" NumberOfCells="1"><Points>${points}</Points><Cells>${cells.join('')}`,
    `</Cells></Piece></UnstructuredGrid><AppendedData encoding="${encoding}">_${data}</AppendedData></VTKFile>`,
  );
}

const prisms = gridSource({ grid: [1, 1, 1], size: [1, 1, 1], cell: 'prism' });
const permeability = [{ name: 'K', components: 1, values: reals(1, 2) }];

/** The first file of each is mutated. */
const SAMPLES: Record<string, Record<string, string | Uint8Array>> = {
  'Gmsh 2.2': { file: samples.SQUARE_MSH },
  'Gmsh 4.1': { file: samples.SQUARE_MSH4 },
  'Gmsh with data': { file: writeGmsh(prisms, permeability) },
  'Gmsh 2.2 binary': {
    file: join(
      '$MeshFormat\n2.2 1 8\n',
      ints(1),
      '\n$EndMeshFormat\n$Nodes\n3\n',
      ...CORNERS.flatMap((at, k) => [ints(k + 1), at]),
      '\n$EndNodes\n$Elements\n1\n',
      ints(2, 1, 2, 1, 7, 1, 1, 2, 3),
      '\n$EndElements\n',
    ),
  },
  'Gmsh 4.1 binary': {
    file: join(
      '$MeshFormat\n4.1 1 8\n',
      ints(1),
      '\n$EndMeshFormat\n$Nodes\n',
      sizes(1, 3, 1, 3),
      ints(2, 1, 0),
      sizes(3, 1, 2, 3),
      ...CORNERS,
      '\n$EndNodes\n$Elements\n',
      sizes(1, 1, 1, 1),
      ints(2, 1, 2),
      sizes(1, 1, 1, 2, 3),
      '\n$EndElements\n',
    ),
  },
  'VTU text': { file: samples.SQUARE_VTU },
  'VTU zlib': { file: writeVtu(prisms, permeability) },
  'VTU appended raw': { file: appendedVtu('raw') },
  'VTU appended base64': { file: appendedVtu('base64') },
  'Triangle nodes': { 'a.node': samples.SQUARE_NODE, 'a.ele': samples.SQUARE_ELE },
  'Triangle elements': { 'a.ele': samples.SQUARE_ELE, 'a.node': samples.SQUARE_NODE },
  'Triangle outline': { 'a.poly': samples.FRAME_POLY },
  'Eclipse blocks': { file: samples.BLOCK_GRDECL },
  'Eclipse pillars': { file: samples.PILLAR_GRDECL },
  ESRI: { file: samples.ESRI_GRID },
  GSLIB: { file: samples.GSLIB_GRID },
  MODFLOW: { file: samples.MODFLOW_ARRAY },
  points: { file: samples.POINTS_CSV },
  matrix: { file: samples.MATRIX_CSV },
  gzip: { file: gzipSync(samples.MATRIX_CSV) },
  NumPy: {
    file: join(
      "\x93NUMPY\x01\0\x39\0{'descr': '<f8', 'fortran_order': True, 'shape': (2, 2)}\n",
      reals(1, 2, 3, 4),
    ),
  },
};

function mutate(original: string | Uint8Array, random: Random): Buffer {
  const below = (limit: number) => Math.floor(random.uniform() * limit);
  let text = Buffer.from(original).toString('latin1');
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(text.length);
    const parts = text.split(below(2) ? /([\w.]+)/ : /(?<=\n)/);
    const part = below(parts.length);
    text = [
      () => text.slice(0, at),
      () => text.slice(0, at) + String.fromCharCode(below(256)) + text.slice(at + 1),
      () => text.slice(0, at) + text.slice(at + 1 + below(8)),
      () => parts.with(part, WORDS[below(WORDS.length)]).join(''),
      () => parts.with(Math.min(part | 1, parts.length - 1), WORDS[below(10)]).join(''),
      () => parts.with(part, parts[below(parts.length)]).join(''),
      () => parts.with(part, parts[part].repeat(2)).join(''),
    ][below(7)]();
  }
  return Buffer.from(text, 'latin1');
}

async function expectResultOrMessage(
  original: string | Uint8Array,
  open: (bytes: Buffer) => Promise<unknown>,
): Promise<void> {
  await open(Buffer.from(original));
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = mutate(original, random);
    await open(bytes).catch((error: Error) => {
      const context = `${error.stack}\n${JSON.stringify(bytes.toString('latin1'))}`;
      expect(error, context).toBeInstanceOf(InputError);
      expect(error.message, context).not.toMatch(/undefined|\[object|\0/);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(0);
}

test.each(Object.entries(SAMPLES))('mutated %s ends in a result or a message', async (_, files) => {
  const [[name, original]] = Object.entries(files);
  await expectResultOrMessage(original, async (bytes) => {
    const session = sessionWith({ ...files, [name]: bytes });
    const file = await session.files.read(name);
    descriptionRows(describeFile(file));
    // Meshing an outline, or a fine grid round points, is slow and is tested elsewhere.
    if (file.outline) return;
    const { scene } = await sceneFromFiles([name], session.files);
    await session.build(file.points ? { ...scene, mesh: { grid: [2, 2] } } : scene);
  });
});

test.each([
  ['Matrix Market', writeMarketVector(reals(1.5, 2, 3))],
  ['PETSc', Buffer.concat([join(ints(1211214, 2)).swap32(), join(reals(1, 2)).swap64()])],
])('a mutated %s vector ends in a result or a message', async (_, original) => {
  await expectResultOrMessage(original, readVector);
});

test.each([
  'coordinate real symmetric\n% a chain\n3 3 5\n1 1 2\n2 1 -1\n2 2 2.5\n3 2 -1\n3 3 2\n',
  'array integer general\n2 2\n4\n1\n0\n3\n',
])('mutated Matrix Market matrix %# ends in a result or a message', async (text) => {
  await expectResultOrMessage(`%%MatrixMarket matrix ${text}`, (bytes) =>
    trackOfFiles([{ name: 'a.mtx', bytes }]),
  );
});
