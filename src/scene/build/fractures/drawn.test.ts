import { expect, test } from 'vitest';
import { memoryLoader, SceneFiles } from '../../imports/files.ts';
import { solveWith } from '../../testing/scenes.ts';
import type { FractureSet } from '../../types.ts';
import { withTableDrawn } from './drawn.ts';

test("a table's rows become lines with the same names, properties and flow", async () => {
  const files = {
    'a.csv': 'FID,X,Y\n7,0,0.2\n7,0.5,0.3\n7,0.9,0.7\n9,0.6,0\n9,0.7,0.9\n',
    'b.csv': '0.1,0.9,0.4,0.8\n',
  };
  const conduit = { aperture: 1e-3, permeability: 1e4 };
  const sets: FractureSet[] = [
    { file: 'a.csv', ...conduit, source: 2 },
    { file: 'a.csv', ids: [9], name: 'fault', aperture: 1e-3, permeability: 1e-4 },
    { file: 'a.csv', ids: [9], name: 'seal', aperture: 1e-3, permeability: 1e-5 },
    {
      line: [
        [0.1, 0.5],
        [0.3, 0.6],
      ],
      ...conduit,
    },
    { file: 'b.csv', ...conduit },
  ];
  const before = await solveWith({ fractures: { sets } }, files);
  const { mesh } = before.built.problem;
  const drawn = await withTableDrawn(sets, 'a.csv', mesh, new SceneFiles(memoryLoader(files)));
  expect(drawn.map(({ name }) => name)).toEqual(['fracture 7', 'seal 9', 'fracture 4', undefined]);
  expect(drawn.map((set) => 'line' in set && set.line.length)).toEqual([3, 2, 2, false]);

  const after = await solveWith({ fractures: { sets: drawn } }, { 'b.csv': files['b.csv'] });
  expect(after.summary.fractures).toEqual(before.summary.fractures);
  expect(after.summary.flow).toEqual(before.summary.flow);
});
