import { expect, test } from 'vitest';
import { buildWith, solveWith } from '../testing/scenes.ts';
import type { Scene } from '../types.ts';

/** A unit square in the x-z plane. Its left side is in two groups; its diagonal in a third. */
const files = {
  'section.msh': `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n6\n1 1 "inlet"\n1 2 "west"\n1 3 "outlet"\n1 4 "fault"\n2 5 "sand"\n2 6 "clay"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 0 1\n4 0 0 1\n$EndNodes
$Elements\n6\n1 1 2 1 1 4 1\n2 1 2 2 1 4 1\n3 1 2 3 2 2 3\n4 1 2 4 3 1 3
5 2 2 5 1 1 2 3\n6 2 2 6 2 1 3 4\n$EndElements\n`,
};
const mesh = { file: 'section.msh', refine: 2 };
const flowWith = async (changes: Partial<Scene>) => (await solveWith(changes, files)).summary.flow;
const close = (value: number) => expect.closeTo(value, 7);

test('names, numbers and sides select faces, and nothing counts twice', async () => {
  const boundary = { inlet: { flux: -2 }, west: { flux: '-1 - 1' }, 3: { pressure: 0 } };
  expect(await flowWith({ mesh, boundary })).toEqual({
    ...{ xmin: close(-2), xmax: close(2), zmin: close(0), zmax: close(0), all: close(0) },
    ...{ inlet: close(-2), west: close(-2), outlet: close(2), 3: close(2) },
  });
});

test('tensors, gravity and regions are in the axes of a section', async () => {
  const tensor = [
    [2, 0.5],
    [0.5, 3],
  ];
  const permeability = { regions: { sand: tensor, 6: tensor } };
  const boundary = { all: { pressure: 0 } };
  const flow = await flowWith({ mesh, permeability, gravity: [0, -1], boundary });
  expect(flow).toMatchObject({ xmax: close(-0.5), zmin: close(3) });
});

test.each<[Partial<Scene>, RegExp]>([
  [
    { boundary: { inlet: { pressure: 1 }, west: { pressure: 2 } } },
    /"inlet" and "west" set conflicting/,
  ],
  [
    { boundary: { inlet: { pressure: 0 }, xmin: { flux: 0 } } },
    /"inlet" and "xmin" set conflicting/,
  ],
  [
    { boundary: { inlt: { flux: 0 } } },
    /"inlt". Did you mean "inlet"\? Known boundaries: xmin, xmax, zmin, zmax, all, inlet/,
  ],
  [{ boundary: { fault: { flux: 0 } } }, /"fault" has no boundary faces: it lies inside/],
  [{ boundary: { sand: { flux: 0 } } }, /"sand" has no boundary faces: it is a region/],
  [
    { boundary: { xmin: { pressure: '1 / x' } } },
    /boundary.xmin.pressure: the value is infinite on the face at \(0, /,
  ],
  [{ boundary: { gate: { where: 'x > 2', flux: 1 } } }, /boundary.gate: .*no boundary face/],
  [
    { boundary: { xmin: { robin: { conductance: -1, pressure: 0 } } } },
    /conductance: the value is negative/,
  ],
  [
    { permeability: { regions: { snd: 1 } } },
    /unknown region "snd". Did you mean "sand"\? Known regions: sand, clay/,
  ],
  [
    { permeability: { regions: { sand: 1 } } },
    /no value for 16 of the cells, such as cell \d+ at .* in region "clay"/,
  ],
])('%j is refused', (changes, message) =>
  expect(buildWith({ mesh, ...changes }, files)).rejects.toThrow(message),
);

test('stretches override names, later over earlier, and `all` takes the rest', async () => {
  const flow = await flowWith({
    boundary: {
      low: { where: 'x == 0 && y < 0.5', flux: -2 },
      xmin: { flux: -1 },
      all: { pressure: 0 },
      lowest: {
        along: [
          [0, 0],
          [0, 0.25],
        ],
        flux: -8,
      },
    },
  });
  expect(flow).toMatchObject({
    xmin: close(-3),
    low: close(-2.5),
    lowest: close(-2),
    all: close(0),
  });
});

test.each<[[number, number][], number]>([
  [
    [
      [0.5, 1],
      [1, 1],
      [1, 0.75],
    ],
    0.75,
  ],
  [
    [
      [0.25, 1.03],
      [0.75, 1.04],
    ],
    0.5,
  ],
  [
    [
      [0.51, 1],
      [0.52, 1],
    ],
    0.125,
  ],
])('the polyline %j follows a length of %s', async (along, length) => {
  const flow = await flowWith({ boundary: { ymin: { pressure: 0 }, river: { along, flux: 1 } } });
  expect(flow.river).toBeCloseTo(length, 9);
});

test('a stretch under a known name is a part of that boundary', async () => {
  const boundary = { xmin: { where: 'y > 0.75', flux: -1 }, ymin: { pressure: 0 } };
  expect(await flowWith({ boundary })).toMatchObject({ xmin: close(-0.25), ymax: close(0) });
});

test.each([[[2, 2]], [[2, 2, 2]]])(
  'fluxes and sources are integrated on a grid of %j',
  async (grid) => {
    const boundary = { xmin: { flux: '5 * y^4' }, xmax: { pressure: 0 } };
    const flow = await flowWith({ mesh: { grid }, boundary, source: '12 * x^2 * y' });
    expect(flow).toMatchObject({ xmin: close(1), all: close(2) });
  },
);

test('a Robin side adds its resistance', async () => {
  const boundary = { xmin: { pressure: 5 }, xmax: { robin: { conductance: 0.5, pressure: 2 } } };
  expect((await flowWith({ boundary })).xmax).toBeCloseTo(3 / (1 + 2), 7);
});

test('a water table is linear between its points and level beyond them', async () => {
  const { problem } = await buildWith({
    mesh: { grid: [4, 1], size: [4, 1] },
    boundary: {
      ymax: {
        pressure: {
          profile: [
            [3, 20],
            [1, 10],
          ],
        },
      },
    },
  });
  expect([...problem.boundary.values.filter(Boolean)]).toEqual([10, 12.5, 17.5, 20]);
});
