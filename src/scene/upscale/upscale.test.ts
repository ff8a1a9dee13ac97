import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CancelledError, InputError } from '../../core/errors.ts';
import { parseLesson } from '../../lessons/parse.ts';
import { AVERAGES } from '../../methods/upscaling/average-names.ts';
import { principalAxes } from '../../methods/upscaling/tensors.ts';
import { exportResult } from '../exports/index.ts';
import { buildWith, sceneWith, sessionOn } from '../testing/scenes.ts';
import type { PlanePoint, Scene } from '../types.ts';
import { upscale } from './index.ts';
import type { UpscaleSettings } from './types.ts';

const run = (changes: Partial<Scene>, settings: UpscaleSettings = {}, files = {}) =>
  upscale(sessionOn(files), sceneWith(changes), settings);
const square = (low: number, high: number): PlanePoint[] => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];
const ROUGH = { random: { seed: 3, length: 0.1, variance: 1 } };

describe('a coarse grid', () => {
  test.each([
    ['triangles', { grid: [12, 6] }, [3, 2]],
    ['blocks that cut through cells', { grid: [12, 7], cell: 'quadrilateral' }, [5, 3]],
    ['a graded grid', { grid: [12, 6], cell: 'quadrilateral', grading: [5, 2] }, [3, 2]],
    ['hexahedra', { grid: [12, 3, 3] }, [3, 2, 1]],
    ['prisms', { grid: [12, 2, 2], cell: 'prism' }, [3, 1, 1]],
  ] as const)('passes the exact flow across layers on %s', async (_, mesh, grid) => {
    const permeability = 'grading' in mesh ? 'x < 0.3 ? 100 : 1' : 'exp(2 * sin(floor(12 * x)))';
    const found = await run(
      { mesh: structuredClone(mesh) as unknown as Scene['mesh'], permeability },
      { grid },
    );
    expect(found).toMatchObject({ converged: true, notices: [] });
    expect(found.scene?.mesh).toMatchObject({ grid });
    expect(Math.abs(found.comparison!.flowError)).toBeLessThan(1e-7);
  });

  test('its error falls as the blocks shrink, and is none at one cell a block', async () => {
    const scene = { mesh: { grid: [24, 24], cell: 'quadrilateral' as const }, permeability: ROUGH };
    const errors: number[] = [];
    for (const n of [3, 12, 24])
      errors.push((await run(scene, { grid: [n, n] })).comparison!.pressureError);
    expect(errors[1]).toBeLessThan(errors[0] / 2);
    expect(errors[2]).toBeLessThan(1e-7);
  });

  test('the tensors come back, in the scene’s units, from the scene and from a file', async () => {
    const permeability = { layers: { values: [50, 1, 50, 1, 50, 1], angle: -30 } };
    const found = await run(
      { units: 'reservoir', mesh: { grid: [16, 16] }, permeability },
      { grid: [2, 1] },
    );
    const result = await sessionOn().solve(found.scene!);
    const [{ bytes }] = await exportResult(result, 'k.vtu');
    const onFineMesh = await buildWith({ permeability: { file: 'k.vtu' } }, { 'k.vtu': bytes });
    const [[xx, xy], [, yy]] = found.blocks[0].tensor;
    expect(xy).toBeLessThan(-1);
    for (const {
      permeability: { values },
    } of [result.built, onFineMesh]) {
      expect([values[0], values[1], values[3]]).toEqual([xx, yy, xy]);
    }
  });

  test('a drawn domain keeps its totals of flux, source and wells', async () => {
    const { blocks, comparison } = await run(
      {
        mesh: {
          outline: [
            [0, 0],
            [2, 0],
            [2, 1],
            [1.1, 1],
            [0.8, 2],
            [0, 2],
          ],
          cellSize: 0.1,
        },
        permeability: ROUGH,
        source: 'x < 0.5 ? 1 : 0',
        wells: [{ at: [1.5, 0.4], rate: -0.3 }],
        boundary: {
          xmin: { pressure: 0 },
          inlet: {
            along: [
              [1.1, 1],
              [0.8, 2],
            ],
            flux: '-1',
          },
        },
      },
      { grid: [6, 6] },
    );
    expect(blocks.length).toBeLessThan(30);
    for (const name of ['inlet', 'xmin']) {
      expect(comparison!.coarse.flow[name]).toBeCloseTo(comparison!.fine.flow[name], 7);
    }
  });

  test('a transient scene keeps its storage and its clock', async () => {
    const { comparison } = await run(
      { storage: '1 + x', source: 't', boundary: {}, time: { step: 0.5, end: 1, initial: 'y' } },
      { grid: [4, 4] },
    );
    expect(comparison!.coarse.time!.stored).toBeCloseTo(comparison!.fine.time!.stored, 8);
    expect(comparison!.pressureError).toBeLessThan(0.1);
  });

  test('a section in x-z keeps its axes', async () => {
    const files = {
      's.msh':
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 5 0\n2 1 5 0\n3 1 5 1\n4 0 5 1\n$EndNodes\n$Elements\n1\n1 3 0 1 2 3 4\n$EndElements\n',
    };
    const permeability = [
      [3, -1],
      [-1, 2],
    ];
    const found = await run({ mesh: { file: 's.msh' }, permeability }, { grid: [1, 1] }, files);
    expect(found.axes).toEqual(['x', 'z']);
    found.blocks[0].tensor
      .flat()
      .forEach((k, i) => expect(k).toBeCloseTo(permeability.flat()[i], 10));
    expect(found.comparison!.flowError).toBeCloseTo(0, 7);
  });
});

test.each(AVERAGES)(
  'on periodic rock the global %s average is the local tensor',
  async (global) => {
    const permeability = 'exp(2 * sin(4 * pi * (x + y)) * cos(4 * pi * x))';
    const scene = { mesh: { grid: [12, 12], cell: 'quadrilateral' as const }, permeability };
    const [local, whole] = [
      await run(scene, { grid: [2, 2] }),
      await run(scene, { grid: [2, 2], global }),
    ];
    expect(whole.gap).toBeUndefined();
    whole.blocks[3].tensor
      .flat()
      .forEach((k, i) => expect(k).toBeCloseTo(local.blocks[3].tensor.flat()[i], 7));
  },
);

test('a hole blocks the flow: Rayleigh’s array of circles', async () => {
  const circle = Array.from({ length: 64 }, (_, k): PlanePoint => [
    0.5 + 0.25 * Math.cos((k * Math.PI) / 32),
    0.5 + 0.25 * Math.sin((k * Math.PI) / 32),
  ]);
  const mesh = { outline: square(0, 1), holes: [circle], cellSize: 0.05 };
  const { blocks, converged, notices } = await run({ mesh }, { refine: 1 });
  const share = Math.PI / 16;
  expect(Math.abs(blocks[0].tensor[0][0] / ((1 - share) / (1 + share)) - 1)).toBeLessThan(0.02);
  expect([converged, notices.length]).toEqual([true, 1]);
});

test('lenses of contrast 1e12 converge to what those of 1e8 give', async () => {
  const [high, low] = await Promise.all(
    [1e12, 1e8].map((k) =>
      run({ mesh: { grid: [32, 32] }, permeability: `sin(21*x)*sin(19*y) > 0.4 ? ${k} : 1` }),
    ),
  );
  expect(high.converged).toBe(true);
  expect(high.blocks[0].tensor[0][0] / low.blocks[0].tensor[0][0]).toBeCloseTo(1, 5);
});

describe('round a well', () => {
  const wells = [{ name: 'P', at: [0.5, 0.5], radius: 0.1, rate: -1 }];

  test('a skin gives Thiem’s logarithmic mean along r', async () => {
    const permeability = 'hypot(x - 0.5, y - 0.5) < 0.2 ? 0.1 : 1';
    const mesh = { grid: [100, 100], cell: 'quadrilateral' as const };
    const { blocks, axes } = await run({ mesh, permeability, wells }, { well: 'P', radius: 0.4 });
    expect(axes).toEqual(['r', 'φ']);
    // The skin covers half of ln(radius / bore).
    expect(Math.abs(blocks[0].tensor[0][0] * 5.5 - 1)).toBeLessThan(0.02);
    expect(Math.abs(blocks[0].tensor[1][1] / 0.55 - 1)).toBeLessThan(0.02);
  });

  test('a tensor is turned into the frame of the well, and layers give their means', async () => {
    const angle = '180 / pi * atan2(y - 0.5, x - 0.5) + 45';
    const spiral = { mesh: { grid: [60, 60] }, permeability: { principal: [3, 1], angle }, wells };
    const { tensor } = (await run(spiral, { well: 'P' })).blocks[0];
    tensor.flat().forEach((k, i) => expect(k).toBeCloseTo([2, 1, 1, 2][i], 2));
    const beds = await run(
      { mesh: { grid: [3, 3, 2] }, permeability: 'z < 0.5 ? 9 : 1', wells },
      { well: 'P' },
    );
    [5, 5, 1.8].forEach((k, i) => expect(beds.blocks[0].tensor[i][i]).toBeCloseTo(k, 7));
  });
});

test('the lesson’s figures are what its text says', async () => {
  const { steps } = parseLesson(
    readFileSync(new URL('../../lessons/upscaling.md', import.meta.url), 'utf8'),
  );
  const valuesOf = async (scene: Scene) => {
    const [{ lower, upper }] = (await upscale(sessionOn(), scene, {})).blocks;
    return [lower!, upper!].map((k) => principalAxes(k).values);
  };
  expect((await valuesOf(steps[0].opening.scene))[0][1]).toBeCloseTo(20 / 11, 8);
  for (const [largest] of await valuesOf(steps[2].opening.scene))
    expect(Math.floor(largest)).toBe(29);
  for (const [largest] of await valuesOf(steps[2].reveal.scene))
    expect(Math.round(largest)).toBe(3);
});

test.each<[Partial<Scene> | object, object, RegExp]>([
  [
    {
      fractures: {
        sets: [
          {
            line: [
              [0, 0.5],
              [1, 0.5],
            ],
            aperture: 0.01,
            permeability: 100,
          },
        ],
      },
    },
    {},
    /^fractures: .*cannot be upscaled/,
  ],
  [{ physics: 'stokes' }, {}, /for Darcy flow only/],
  [{}, { grid: [2] }, /^grid/],
  [{}, { grid: [2, 0.5] }, /whole numbers/],
  [{}, { grid: [99, 99] }, /more than the scene's 128 cells/],
  [{}, { refine: NaN }, /^refine/],
  [{}, { global: 'pressure-flux' }, /needs a grid/],
  [{}, { grid: [2, 2], global: 'mean' }, /one of pressure-flux/],
  [{}, { well: 'Q' }, /no well "Q"/],
  [
    { wells: [{ at: [0.5, 0.5], rate: 1 }] },
    { well: 'well1', radius: 0 },
    /exceed that of the bore/,
  ],
  [
    {
      mesh: { outline: square(0, 1), holes: [square(0.49, 0.52)], cellSize: 0.1 },
      boundary: {
        xmin: { pressure: 1 },
        drain: { where: 'hypot(x - 0.5, y - 0.5) < 0.1', pressure: 0 },
      },
    },
    { grid: [5, 5] },
    /boundary.drain: .*Use more blocks/,
  ],
])('%j with %j is refused', async (changes, settings, message) => {
  const failure = await run(changes, settings).catch((error: unknown) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect((failure as Error).message).toMatch(message);
});

test('it can be cancelled between blocks', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }: { fraction?: number }) =>
    fraction === 0.5 && controller.abort();
  const hooks = { signal: controller.signal, onProgress };
  await expect(upscale(sessionOn(), sceneWith(), { grid: [2, 2] }, hooks)).rejects.toThrow(
    CancelledError,
  );
});
