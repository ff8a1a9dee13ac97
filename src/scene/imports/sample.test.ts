import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeBase64 } from '../../formats/base64.ts';
import * as samples from '../../formats/testing/samples.ts';
import { encodeText } from '../../formats/text.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { FileCoefficient } from '../types.ts';
import { SceneFiles } from './files.ts';
import { nearestPoints } from './nearest.ts';
import { sampleFile } from './sample.ts';
import { type Contents, read, sessionWith, solveFiles, valuesOf } from './testing/memory.ts';

/** K on the boxes of a grid, x fastest from the origin. */
async function sample(
  text: string,
  grid: number[],
  spec: Partial<FileCoefficient> = {},
  others: Contents = {},
) {
  const cell = grid.length === 2 ? 'quadrilateral' : 'hexahedron';
  const mesh = buildMesh(gridSource({ grid, size: grid.map(() => 1), cell }));
  const { files } = sessionWith({ ...others, text });
  return [...(await sampleFile({ file: 'text', ...spec }, mesh, files)).values];
}

describe('a list', () => {
  test('three times as long is kx, ky, kz, in columns or in blocks', async () => {
    expect(await sample('1 2 3\n4 5 6', [2, 1])).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await sample('1 4\n2 5\n3 6', [2, 1])).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await sample('1 2 3\n4 5 6', [3, 2])).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('with its own grid survives a change of resolution', async () => {
    expect(await sample('1 2 3 4', [4, 2], { grid: [2, 2] })).toEqual([1, 1, 2, 2, 3, 3, 4, 4]);
  });

  test('that looks transposed gets a notice', async () => {
    const permeability = { file: 'k' };
    const solve = (grid: number[]) =>
      solveFiles({ k: '1 2 3 4\n5 6 7 8' }, { mesh: { grid }, permeability });
    expect((await solve([2, 4])).built.notices.join()).toContain('transposed');
    expect((await solve([4, 2])).built.notices).toEqual([]);
  });

  test('can be flipped, sliced, scaled, masked and read as logarithms', async () => {
    expect(await sample('1 2 3 4', [2, 2], { flip: ['y'], scale: 10 })).toEqual([30, 40, 10, 20]);
    expect(await sample('1 2 3 4', [2, 1], { grid: [2, 1, 2], layer: 2 })).toEqual([3, 4]);
    expect(await sample('-1 0', [2, 1], { log: 'log10' })).toEqual([0.1, 1]);
    expect(await sample('1 2', [2, 1], { mask: 'on' }, { on: 'ACTNUM\n0 1 /' })).toEqual([NaN, 2]);
  });

  test('that is a vertical section gives its kx and kz to a plane mesh', async () => {
    const deck = 'DIMENS\n1 1 2 /\nPERMX\n1 2 /\nPERMY\n3 4 /\nPERMZ\n5 6 /';
    expect(await sample(deck.replace('1 1 2', '2 1 1'), [2, 1])).toEqual([1, 3, 5, 2, 4, 6]);
    expect(await sample(deck, [1, 2])).toEqual([2, 6, 4, 1, 5, 3]);
  });

  test.each([
    ['1 2 3 4 5', /5 values.*2 × 2 = 4 boxes/],
    ['1\n2\n\n-3\n4', /line 4: -3 .*negative/],
    ['1 2\nNaN 4', /line 2: NaN is not a finite number/],
    ['1 2\n3 1e999', /line 2: Infinity is not a finite number/],
    ['kx,ky\n1,1\n1,1\n1,-2\n1,1', /line 4: -2 in ky/],
    ['a,b\n1,1\n1,1\n1,2\n1,1', /"a", "b". Choose one with "field"/],
    ['PORO\n4*0.2 /', /"PORO". Choose one/],
    ['DIMENS\n2 2 2 /\nPERMX\n8*1 /', /the mesh is flat. Choose a "layer"/],
  ])('%j is refused with its cause', async (text, message) => {
    await expect(sample(text, [2, 2])).rejects.toThrow(message);
  });
});

describe('columns off the diagonal', () => {
  test.each([
    ['kxx,kyy,kxy\n4,2,-1', [1, 1], [4, 2, 4, -1, 0, 0]],
    ['K21,K22,K11\n-1,2,4', [1, 1], [4, 2, 4, -1, 0, 0]],
    ['x,y,kxx,kyy,kxy\n0.4,0.5,4,2,1\n9,8,1,1,0', [1, 1], [4, 2, 4, 1, 0, 0]],
    ['kxx,kxy,kxz,kyy,kyz,kzz\n7,1,2,8,3,9', [1, 1, 1], [7, 8, 9, 1, 3, 2]],
    ['kxx,kyy,kzz,kxz\n7,8,9,2', [1, 1, 1], [7, 8, 9, 0, 0, 2]],
  ])('of %j make a full tensor', async (text, grid, tensor) => {
    expect(await sample(text, grid)).toEqual(tensor);
  });

  test('turn with a vertical section', async () => {
    const text = 'kxx,kyy,kzz,kxy,kyz,kxz\n' + '7,8,9,1,3,2\n'.repeat(2);
    expect((await sample(text, [1, 1], { grid: [2, 1, 1] })).slice(0, 4)).toEqual([7, 8, 9, 1]);
    expect(await sample(text, [1, 1], { grid: [1, 1, 2] })).toEqual([7, 9, 8, 2, 3, 1]);
  });

  const solve = (row: string, spec: Partial<FileCoefficient> = {}) =>
    solveFiles(
      { k: 'kxx,kyy,kxy\n' + `${row}\n`.repeat(4) },
      {
        mesh: { grid: [2, 2] },
        permeability: { file: 'k', ...spec },
        boundary: { all: { pressure: '-x' } },
      },
    );

  test('drive a flow across the gradient', async () => {
    const { flow } = (await solve('4,2,-1')).summary;
    expect(flow.xmax).toBeCloseTo(4, 6);
    expect(flow.ymax).toBeCloseTo(-1, 6);
  });

  test('are refused if indefinite, and left out of logarithms with a notice', async () => {
    await expect(solve('1,1,2')).rejects.toThrow(/indefinite/);
    expect((await solve('1,1,2', { log: 'ln' })).built.notices.join()).toContain('left out');
  });
});

describe('rasters', () => {
  test('ESRI has north first, and no-data cells are inactive', async () => {
    expect(await sample(samples.ESRI_GRID, [3, 2])).toEqual([4.5, 5.5, NaN, 1.5, 2.5, 3.5]);
    const continental = samples.ESRI_GRID.toUpperCase().replaceAll('.', ',');
    expect(await sample(continental, [3, 2])).toEqual([4.5, 5.5, NaN, 1.5, 2.5, 3.5]);
  });

  test('ESRI keeps its coordinates under a mesh that lies on it', async () => {
    const mesh = {
      grid: [2, 1],
      size: [20, 10],
      origin: [110, 210],
      cell: 'quadrilateral' as const,
    };
    const { built } = await solveFiles({ k: samples.ESRI_GRID }, { mesh });
    expect([...built.permeability.values]).toEqual([2.5, 3.5]);
  });

  test('GSLIB gives the variable that is named like K', async () => {
    expect(await sample(samples.GSLIB_GRID, [3, 2])).toEqual([1.5, 2.5, 3.5, 4.5, 5.5, 6.5]);
  });

  test('MODFLOW has touching fields, a multiplier, north first and the top layer first', async () => {
    const expected = [...Array(6).fill(7.5), 8, 10, 12, 200, 400, 600];
    expect(await sample(samples.MODFLOW_ARRAY, [3, 2, 2])).toEqual(expected);
  });
});

describe('points', () => {
  test('each cell takes the nearest', async () => {
    expect(await sample(samples.POINTS_CSV, [2, 2])).toEqual([1.5, 2500.25, 0.0225, 4.5]);
  });

  test('the search agrees with trying them all', () => {
    const triples = fc.array(fc.tuple(fc.nat(9), fc.nat(9), fc.nat(9)), {
      minLength: 1,
      maxLength: 80,
      size: 'max',
    });
    const property = fc.property(triples, triples, (points, queries) => {
      const found = nearestPoints(
        Float64Array.from(points.flat()),
        Float64Array.from(queries.flat()),
        [0, 2],
      );
      queries.forEach(([x, , z], k) => {
        const distances = points.map((point) => (point[0] - x) ** 2 + (point[2] - z) ** 2);
        expect(distances[found[k]]).toBe(Math.min(...distances));
      });
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('Eclipse', () => {
  test('a dipping corner-point grid has its shape, and EQUALS its boxes', async () => {
    const { built } = await solveFiles({ grid: samples.PILLAR_GRDECL });
    expect([...built.problem.mesh.cellCentroids]).toEqual(
      [0.5, 0.5, -1, 1.5, 0.5, -2].map((x) => expect.closeTo(x, 12)),
    );
    expect([...built.permeability.values]).toEqual([5, 7]);
  });

  test('a layer that thins out to nothing is solved', async () => {
    const grid = `${samples.PILLAR_GRDECL.split('ZCORN')[0].replace('2 1 1', '2 1 2')}ZCORN
      8*0  1 0.5 0.5 0 1 0.5 0.5 0  1 0.5 0.5 0 1 0.5 0.5 0  8*2 /`;
    const { summary } = await solveFiles({ grid });
    expect(summary.flow.xmax).toBeCloseTo(1, 1);
  });

  test('a fault is refused by naming the cell', async () => {
    const faulted = samples.PILLAR_GRDECL.replace('0 1 1 2  0 1 1 2', '0 1 1.5 2  0 1 1.5 2');
    await expect(read(faulted)).rejects.toThrow(/cell \(2, 1, 1\).*faults.*not supported/);
  });

  test('what is unsupported is named', async () => {
    const deck = "MULTX\n2*0.5 /\nMULTIREG\nPERMX 2 1 /\n/\nMAPUNITS\n'METRES' /\npermx 1 2 /\n";
    const { arrays, notices } = await read(deck);
    expect([...arrays[0].values]).toEqual([1, 2]);
    expect(notices.join()).toMatch(/not supported.*MULTX, MULTIREG\./);
    await expect(read(`${deck}CARFIN\n`)).rejects.toThrow('line 9: CARFIN is not supported');
  });

  test('a slash may have a line of its own, and spaces may be no-break ones', async () => {
    expect(await valuesOf('DIMENS\n2 1 1\n/\nPERMX\n3\u00a04\n/')).toEqual({ PERMX: [3, 4] });
  });

  test('BOX confines input, and ADD adds', async () => {
    const deck =
      'DIMENS\n2 2 1 /\nPERMX\n4*1 /\nBOX\n2 2 1 2 1 1 /\nPERMX\n5 6 /\nENDBOX\nADD\nPERMX 1 /\n/';
    expect(await valuesOf(deck)).toEqual({ PERMX: [2, 6, 2, 7] });
  });

  test('INCLUDE is followed from the folder of the deck, but not in a circle', async () => {
    const deck = "DIMENS\n2 1 1 /\nINCLUDE\n'rock/k.inc' /\n";
    const file = await read(deck, 'a/deck', { 'a/rock/k.inc': 'PERMX\n3 4 /' });
    expect([...file.arrays[0].values]).toEqual([3, 4]);
    await expect(read(deck, 'deck', { 'rock/k.inc': deck })).rejects.toThrow('includes itself');
  });
});

describe('meshes', () => {
  test('VTU cell data follow their cells through refinement', async () => {
    for (const refine of [0, 2]) {
      const { summary } = await solveFiles(
        { vtu: samples.SQUARE_VTU },
        { mesh: { file: 'vtu', refine } },
      );
      expect(summary.flow.xmax).toBeCloseTo(1.6, 7);
    }
  });

  test("Triangle's markers name boundaries, and its attributes regions", async () => {
    const { summary, built } = await solveFiles(
      { 'a.1.ele': samples.SQUARE_ELE, 'a.1.node': samples.SQUARE_NODE },
      { boundary: { 5: { pressure: 1 }, 6: { pressure: 0 } } },
    );
    expect(summary.flow[6]).toBeCloseTo(1, 7);
    expect(built.problem.mesh.regions.map(({ name }) => name)).toEqual(['1', '2']);
  });

  test('a .poly alone is meshed round its hole, whatever the file is called', async () => {
    const { summary, built } = await solveFiles({ frame: samples.FRAME_POLY });
    expect(built.problem.mesh.cellVolumes.reduce((a, b) => a + b)).toBeCloseTo(8, 10);
    expect(summary.flow[20]).toBe(summary.flow.xmax);
  });
});

test('files are parsed once, embedded ones come first, and a change is seen', async () => {
  let loads = 0;
  const files = new SceneFiles(async () => encodeText(String(++loads)));
  const value = async () => (await files.read('k')).arrays[0].values[0];
  expect([await value(), await value()]).toEqual([1, 1]);
  files.embed({ k: encodeBase64(encodeText('9')) });
  expect(await value()).toBe(9);
  files.embed();
  expect(await value()).toBe(2);
  files.forget('k');
  expect(await value()).toBe(3);
});
