import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  BLOCK_GRDECL,
  SQUARE_MSH,
  SQUARE_MSH4,
  SQUARE_VTU,
} from '../../formats/testing/samples.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Scene } from '../types.ts';
import { read, solveFiles, valuesOf } from './testing/memory.ts';

const DROP = { inlet: { pressure: 1 }, outlet: { pressure: 0 } };

/** Rewrites the lines of one section of SQUARE_MSH. */
function edit(text: string, section: string, change: (rows: string[][]) => string[][]): string {
  return text.replace(new RegExp(`(\\$${section}\\n)\\d+\\n([^$]*)`), (_, head, body: string) => {
    const rows = change(
      body
        .trim()
        .split('\n')
        .map((row) => row.split(' ')),
    );
    return `${head}${rows.length}\n${rows.map((row) => row.join(' ')).join('\n')}\n`;
  });
}

function retag(tag: (old: string) => string): string {
  const nodes = edit(SQUARE_MSH, 'Nodes', (rows) => rows.map(([old, ...at]) => [tag(old), ...at]));
  return edit(nodes, 'Elements', (rows) =>
    rows.map((row) => row.map((word, k) => (k < 5 ? word : tag(word)))),
  );
}

describe('an untidy mesh gives the solution of the tidy one', () => {
  const solve = (text: string) => solveFiles({ text }, { permeability: '1 + 3*x', boundary: DROP });
  test.each([
    ['node tags out of order', edit(SQUARE_MSH, 'Nodes', (rows) => rows.toReversed())],
    ['node tags 10, 20, 30, 40', retag((old) => `${old}0`)],
    ['node tags in the billions', retag((old) => `${old}000000000`)],
    [
      'some cells clockwise',
      SQUARE_MSH.replace('1 2 3 5', '1 3 2 5').replace('1 4 1 5', '1 1 4 5'),
    ],
    [
      'a plane mesh in x-z',
      edit(SQUARE_MSH, 'Nodes', (rows) => rows.map(([n, x, y]) => [n, x, '7', y])),
    ],
    ['unused nodes', edit(SQUARE_MSH, 'Nodes', (rows) => [['9', '-50', '4', '8'], ...rows])],
    [
      'cells in two groups',
      edit(SQUARE_MSH, 'Elements', (rows) => [...rows, '7 2 2 8 1 1 2 5'.split(' ')]),
    ],
    ['version 4.1 with all elements saved', SQUARE_MSH4],
    [
      'UTF-16',
      Buffer.from(`\ufeff${SQUARE_MSH.replaceAll('\n', '\r\n')}`, 'utf16le') as unknown as string,
    ],
  ])('%s', async (_, text) => {
    const [tidy, untidy] = [await solve(SQUARE_MSH), await solve(text)];
    expect(tidy.summary.flow.outlet).toBeGreaterThan(1.5);
    expect(untidy.summary.flow.outlet).toBeCloseTo(tidy.summary.flow.outlet, 10);
    expect([...untidy.solution.pressure]).toEqual(
      [...tidy.solution.pressure].map((p) => expect.closeTo(p, 10)),
    );
  });
});

test('elements outside every physical group are kept, untagged', async () => {
  const { mesh } = await read(SQUARE_MSH4);
  expect(mesh!.cells.shapes).toHaveLength(4);
  expect(mesh!.regions).toEqual([
    { name: 'sand', aliases: ['7'], members: Int32Array.of(0, 1, 2) },
  ]);
  expect(mesh!.marks!.elements.shapes).toHaveLength(3);
});

describe.each([
  ['4.1', SQUARE_MSH4],
  [
    '2.2',
    edit(
      edit(SQUARE_MSH, 'Elements', (rows) => [...rows, '7 1 2 3 1 4 1'.split(' ')]),
      'PhysicalNames',
      (rows) => [...rows, ['1 3 "river bank"']],
    ),
  ],
])('one curve in two physical groups, version %s', (_, text) => {
  const solve = (boundary: Scene['boundary']) =>
    solveFiles({ text }, { boundary: { ...boundary, outlet: { pressure: 0 } } });

  test.each([['inlet'], ['river bank'], ['3'], ['inlet', 'river bank']])(
    '%s selects it, once',
    async (...names) => {
      const { summary } = await solve(
        Object.fromEntries(names.map((name) => [name, { flux: -2 }])),
      );
      expect(summary.inflow).toBeCloseTo(2, 10);
      expect(summary.flow).toMatchObject({
        inlet: expect.closeTo(-2, 10),
        'river bank': expect.closeTo(-2, 10),
      });
    },
  );

  test('conflicting conditions are named', async () => {
    const conflict = solve({ inlet: { pressure: 1 }, 'river bank': { pressure: 2 } });
    await expect(conflict).rejects.toThrow(/"inlet" and "river bank" set conflicting/);
  });
});

describe('Eclipse', () => {
  const deck = (values: string) => `DIMENS\n3 3 1 /\n-- on/off\nACTNUM -- 0/1\n${values}\n`;

  test('repeats are expanded past comments with slashes', async () => {
    for (const values of ['5*0 4*1 /', '5*0 -- a/b 7\n4*1/ 8 9 / -- c/d']) {
      expect(await valuesOf(deck(values))).toEqual({ ACTNUM: [0, 0, 0, 0, 0, 1, 1, 1, 1] });
    }
  });

  test('the count is checked', async () => {
    await expect(read(deck('5*0 3*1 /'))).rejects.toThrow(
      'line 5: ACTNUM has 8 values, but 9 are needed',
    );
    await expect(read(deck('5*0 5*1 /'))).rejects.toThrow('ACTNUM has 10 values, but 9');
  });

  test('i runs fastest, then j, then k, and layer 1 is on top', async () => {
    const { built } = await solveFiles({ BLOCK_GRDECL });
    const { mesh } = built.problem;
    const at = (i: number, j: number, k: number) => {
      const cell = locatorOf(mesh).find([10 * i - 5, 20 * j - 10, k === 1 ? -1000.5 : -1002.5]);
      return [...built.permeability.values.subarray(3 * cell, 3 * cell + 3)];
    };
    expect([at(2, 1, 1), at(1, 2, 1), at(1, 1, 2)]).toEqual([
      [2, 2, 1],
      [3, 3, 1.5],
      [7, 7, 3.5],
    ]);
    expect(mesh.bounds).toEqual({ min: [0, 0, -1004], max: [20, 60, -1000] });
  });
});

describe('an active cell ringed by inactive ones', () => {
  const raster = (middle: number) => ({
    'k.asc': `ncols 5\nnrows 5\ncellsize 1\n1 2 3 2 1\n2 0 0 0 2\n3 0 ${middle} 0 3\n4 0 0 0 1\n5 4 3 2 1`,
  });

  test('is reported, and the flow is as if it were absent', async () => {
    const [island, absent] = [await solveFiles(raster(9)), await solveFiles(raster(0))];
    expect(island.summary.converged).toBe(true);
    expect(island.summary.cells).toBe(absent.summary.cells + 2);
    expect(island.summary.flow.xmax).toBeCloseTo(absent.summary.flow.xmax, 7);
    expect(island.summary.notices.join()).toMatch(/cell \d+ at \(2\.\d+, 2\.\d+\)/);
  });

  test('is refused with a source, naming the place and the imbalance', async () => {
    const source = '0.75 * (abs(x - 2.5) < 0.5 && abs(y - 2.5) < 0.5)';
    await expect(solveFiles(raster(9), { source })).rejects.toThrow(/\(2\.\d+, 2\.\d+\).*0\.75/s);
  });
});

test.each([
  ['a cell of no area', SQUARE_MSH.replace('0.4 0.7 0', '0.4 0 0'), /cell 3\b.*zero area/],
  [
    'a duplicate cell',
    edit(SQUARE_MSH, 'Elements', (rows) => [...rows, '44 2 2 7 1 2 3 5'.split(' ')]),
    /cell 44 .*duplicates.* cell 4 /,
  ],
  [
    'a missing node',
    SQUARE_MSH.replace('3 4 5', '3 4 8'),
    /line 24: element 5 uses node 8, which is missing/,
  ],
  [
    'a node defined twice',
    SQUARE_MSH.replace('5 0.4', '4 0.4'),
    /line 16: node 4 is defined twice/,
  ],
  ['a missing point', SQUARE_VTU.replace('5 4<', '5 6<'), /cell 2 uses point 6, which is missing/],
  ['a cut-off mesh', SQUARE_MSH.slice(0, -20), /line 25: the file is cut off/],
  ['a cut-off VTU', SQUARE_VTU.slice(0, -100), /line 13: the file is cut off/],
  [
    'a cut-off deck',
    BLOCK_GRDECL.slice(0, BLOCK_GRDECL.indexOf('10 11')),
    /line 14: the file is cut off/,
  ],
  [
    'a cut-off raster',
    'ncols 2\nnrows 2\ncellsize 1\n1 2\n3',
    /line 5: .*4 values, but the file has 3/,
  ],
  ['a pyramid', SQUARE_MSH.replace('6 2 2', '6 7 2'), /line 25: pyramids are not supported/],
])('%s is named', async (_, text, message) => {
  await expect(solveFiles({ text })).rejects.toThrow(message);
});

describe('an absurd size is refused by naming the limit, with little memory', () => {
  const endless = () => Buffer.concat(Array(600).fill(gzipSync(Buffer.alloc(2 ** 20, '1 '))));
  const npy =
    "\x93NUMPY\x01\0\x50\0{'descr': '<f8', 'fortran_order': False, 'shape': (1000000, 1000000), }";
  test.each([
    [
      '10¹² nodes in Gmsh 2.2',
      () => SQUARE_MSH.replace('Nodes\n5', 'Nodes\n1000000000000'),
      /limit is 16,000,000 nodes/,
    ],
    [
      '10¹² nodes in Gmsh 4.1',
      () => SQUARE_MSH4.replace('1 5 1 5', '1 1000000000000 1 5'),
      /limit is 16,000,000 nodes/,
    ],
    [
      '10¹² points in VTU',
      () => SQUARE_VTU.replace('"6"', '"1000000000000"'),
      /limit is 16,000,000 nodes/,
    ],
    [
      '10¹² values in ESRI',
      () => 'ncols 1000000\nnrows 1000000\ncellsize 1\n1',
      /limit is 64,000,000 values/,
    ],
    ['10¹² values in NumPy', () => Buffer.from(npy, 'latin1'), /limit is 64,000,000 values/],
    ['10¹² cells in Eclipse', () => 'DIMENS\n10000 10000 10000 /', /limit is 64,000,000 values/],
    [
      '999999999999*1 in Eclipse',
      () => 'PERMX\n999999999999*1 /',
      /line 2: .*limit is 64,000,000 values/,
    ],
    ['999999999999*1 in a list', () => '999999999999*1', /line 1.*limit is 64,000,000 values/],
    [
      'a count that the file cannot hold',
      () => SQUARE_MSH.replace('Nodes\n5', 'Nodes\n15000000'),
      /too short for 15,000,000 nodes/,
    ],
    ['a gzip without end', endless, /unpacks to more than the limit of 512 MiB/],
  ])('%s', async (_, make, message) => {
    const content = make();
    const before = process.resourceUsage().maxRSS;
    await expect(read(content)).rejects.toThrow(message);
    expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(128);
  });

  test('an expression nested 100,000 deep', async () => {
    const permeability = `${'('.repeat(100_000)}1${')'.repeat(100_000)}`;
    await expect(solveFiles({ SQUARE_MSH }, { permeability })).rejects.toThrow(
      /permeability.*limit/,
    );
  });
});
