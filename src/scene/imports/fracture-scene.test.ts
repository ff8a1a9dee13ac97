import { expect, test } from 'vitest';
import { effectivePermeability } from '../../analysis/effective-permeability.ts';
import { sectionProfile } from '../../analysis/section.ts';
import { looksLikeFractures, readFractureTable } from '../../formats/fracture-table.ts';
import { solveScene } from '../../index.ts';
import { nodePressures } from '../../view/flow-fields.ts';
import { exportResult } from '../exports/index.ts';
import { sceneWith, sessionOn, solveWith } from '../testing/scenes.ts';
import { sceneFromFiles } from './from-files.ts';

const SEGMENTS = 'FID,START_X,START_Y,END_X,END_Y\n7,0,0.4,1,0.4\n9, 0.3,0,0.3,1\n';
const CONDUIT = {
  name: 'fault',
  line: [
    [0, 0.43],
    [1, 0.43],
  ],
  aperture: 0.01,
  permeability: 300,
};
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

test.each([
  [SEGMENTS, ['7', '9']],
  ['# FID,START_X,START_Y,END_X,END_Y\r\n7,0,0.4,1,0.4\r\n9,0.3,0,0.3,1', ['7', '9']],
  ['x1;y1;x2;y2\n0;0,4;1;0,4\n0,3;0;0,3;1\n', ['1', '2']],
  ['0 0.4 1 0.4\n0.3 0 0.3 1\n', ['1', '2']],
  ['FID,X,Y\na,0,0.4\na,1,0.4\nb,0.3,0\nb,0.3,1\n', ['a', 'b']],
])('the table %j is read', (table, ids) => {
  expect(readFractureTable(table)).toEqual({
    ids,
    shapes: [
      [
        [0, 0.4],
        [1, 0.4],
      ],
      [
        [0.3, 0],
        [0.3, 1],
      ],
    ],
  });
});

test.each([
  [`${SEGMENTS}3,0,oops,1,1`, /line 4, column 3: "oops" is not a coordinate/],
  ['0,0,0,1,1,1\n0,0,0,1,0,0,1,1\n', /line 2 has 8 values/],
  ['0.5,0,1,1\n0,0.5,1\n', /line 2 has 3 values/],
  ['FID,START_X,START_Y,END_X,END_Y\n', /no fractures/],
])('the table %j is refused', (table, message) => {
  expect(() => readFractureTable(table)).toThrow(message);
});

test('tables of values are not taken for fractures', () => {
  const row = '1,2,3,4,5,6,7,8,9\n';
  for (const table of ['id,x,y,k\n1,0,0,5\n', 'x,y,k\n0,0,5\n', row.repeat(9)]) {
    expect(looksLikeFractures(table)).toBe(false);
  }
  expect(looksLikeFractures(`0,0,0,1,1,1\n${row}`)).toBe(true);
});

test('a table opens in a box of rock, and a later set takes rows from it', async () => {
  const session = sessionOn({ 'net.csv': SEGMENTS });
  const { scene } = await sceneFromFiles(['net.csv'], session.files);
  expect((await session.solve(scene)).summary.flow.xmax).toBeCloseTo(11, 5);
  const sets = [
    ...scene.fractures!.sets,
    { file: 'net.csv', ids: [9], aperture: 1, permeability: 1, across: 0 },
  ];
  const { summary } = await session.solve({ ...scene, fractures: { sets } });
  expect(summary.fractures!.map(({ name }) => name)).toEqual(['fracture 7', 'fracture 9']);
  expect(Math.abs(summary.flow.xmax)).toBeLessThan(1e-12);
});

test('an exported mesh opens again with its fractures', async () => {
  const result = await solveWith({ fractures: { sets: [CONDUIT] } });
  const [{ bytes }] = await exportResult(result, 'out.msh');
  const fractures = { sets: [{ group: 'fault', aperture: 0.01, permeability: 300 }] };
  const again = await solveWith({ mesh: { file: 'out.msh' }, fractures }, { 'out.msh': bytes });
  expect(again.summary.flow.xmax).toBeCloseTo(4, 6);

  const [header, first] = text((await exportResult(result, 'out-fractures.csv'))[0].bytes)
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(Number(first[header.indexOf('flow_x')])).toBeCloseTo(3, 6);
  expect(first.at(-1)).toBe('fault');
  const walls = text((await exportResult(result, 'faces.csv'))[0].bytes).match(/,fracture\s/g)!;
  expect(walls).toHaveLength(2 * result.summary.fractures![0].cells);
  await expect(exportResult(result, 'out.mtx')).rejects.toThrow(/has fractures/);
});

test('the library gives the cells of a line that stands as a wall in a solid', async () => {
  const { flow, fractureCells } = await solveScene(
    sceneWith({ mesh: { grid: [2, 2, 2] }, fractures: { sets: [CONDUIT] } }),
  );
  const { values, cellCentroids, members } = fractureCells!;
  expect(flow.xmax).toBeCloseTo(4, 6);
  expect(members[0]).toHaveLength(values.pressure.length);
  values.pressure.forEach((p, cell) => expect(p).toBeCloseTo(1 - cellCentroids[3 * cell], 6));
});

test('sections and the permeameter count the flow in fractures', async () => {
  const {
    built: { problem },
    solution,
  } = await solveWith({ fractures: { sets: [CONDUIT] } });
  expect(sectionProfile({ problem, fields: solution }, [0.3, 0, 0], [0.6, 1, 0]).flow).toBeCloseTo(
    4,
    6,
  );
  const fluxes = solution.layers!.map(({ flux }) => flux);
  expect(effectivePermeability(problem, solution.flux, false, fluxes).effective).toBeCloseTo(4, 6);
  const fed = await solveWith({ fractures: { sets: [{ ...CONDUIT, source: 1 }] } });
  expect(effectivePermeability(fed.built.problem, fed.solution.flux).effective).toBeUndefined();
});

test('smooth colours jump at a barrier', async () => {
  const sets = [
    {
      line: [
        [0.43, 0],
        [0.43, 1],
      ],
      aperture: 0.01,
      permeability: 0.0025,
    },
  ];
  const { built, solution } = await solveWith({ fractures: { sets } });
  const values = Array.from(nodePressures(built.problem, solution).values);
  expect(values.filter((p) => p > 0.57 / 5 + 1e-6 && p < 1 - 0.43 / 5 - 1e-6)).toEqual([]);
});
