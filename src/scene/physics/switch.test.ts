import { expect, test } from 'vitest';
import { PHYSICS } from '../../methods/physics/catalogue.ts';
import { sceneWith, sessionOn } from '../testing/scenes.ts';
import type { Scene } from '../types.ts';
import { switchPhysics } from './switch.ts';

const session = sessionOn();
const switched = (scene: Scene, id: string) => switchPhysics(scene, id, (s) => session.build(s));

const SCENES: Record<string, Scene> = {
  'a grid': sceneWith({
    mesh: { grid: [8, 4], size: [200, 100], cell: 'quadrilateral' },
    solver: { method: 'two-point' },
  }),
  'a diamond with a well and no flat side': sceneWith({
    mesh: {
      outline: [
        [0, -1],
        [2, 0],
        [0, 1],
        [-2, 0],
      ],
      cellSize: 0.4,
    },
    boundary: { all: { pressure: 0 } },
    wells: [{ at: [0.1, 0], rate: 1 }],
  }),
  'a solid': sceneWith({ mesh: { grid: [3, 2, 2], cell: 'tetrahedron' } }),
};

test.each(PHYSICS.flatMap(({ id }) => Object.keys(SCENES).map((name) => [id, name])))(
  '%s solves at once on %s, and the way back loses nothing',
  async (id, name) => {
    const darcy = SCENES[name];
    const scene = await switched(darcy, id);
    const { summary, solution } = await session.solvePhysics({ ...scene, physics: id });
    const { min, max } = summary.fields[solution.report.fields[0].id];
    expect(summary.converged).toBe(true);
    expect(max - min).toBeGreaterThan(0);
    const { mesh, permeability, boundary } = darcy;
    expect(await switched(scene, 'darcy')).toMatchObject({
      mesh,
      permeability,
      boundary,
      physics: undefined,
    });
  },
);

test('every physics can follow every other', async () => {
  for (const { id: first } of PHYSICS) {
    const scene = await switched(SCENES['a grid'], first);
    for (const { id } of PHYSICS) {
      expect((await session.build(await switched(scene, id))).physics?.problem.physics.id).toBe(id);
    }
  }
});

test("a fluid takes over Darcy's pressures, and keeps its own conditions and paint", async () => {
  const brinkman = await switched(SCENES['a grid'], 'brinkman');
  expect(brinkman.conditions).toEqual(SCENES['a grid'].boundary);
  const own = {
    conditions: { ymax: { velocity: [1, 0] } },
    coefficients: { viscosity: 3 },
    strokes: [{ coefficient: 'viscosity', value: 9, points: [[50, 50]], radius: 30 }],
  };
  const darcy = await switched({ ...brinkman, ...own }, 'darcy');
  expect(await switched(darcy, 'stokes')).toMatchObject(own);
});

test('a spill has concentrations of about 1 in any units', async () => {
  for (const permeability of [1e-12, 1e3]) {
    const mesh = { grid: [24, 12], size: [800, 400] };
    const scene = await switched(sceneWith({ mesh, permeability }), 'transport');
    const { summary } = await session.solvePhysics({ ...scene, physics: 'transport' });
    expect(Math.abs(Math.log10(summary.totals.peak))).toBeLessThan(0.5);
  }
});

test('a spill in a network leaves out the fractures that no water reaches', async () => {
  const network = { seed: 1, count: 8, minLength: 0.8 };
  const darcy = sceneWith({ mesh: { network, cellSize: 0.25, meshing: 'fitted' } });
  const scene = await switched(darcy, 'transport');
  const { summary } = await session.solvePhysics({ ...scene, physics: 'transport' });
  expect(summary.cells).toBe((await session.solve(darcy)).summary.cells);
  expect(summary.totals.outflow / summary.totals.released).toBeCloseTo(1, 1);
});

test('a tilted surface is refused', async () => {
  const mesh = {
    polygons: [
      {
        polygon: [
          [0, 0, 0],
          [1, 0, 1],
          [1, 1, 1],
          [0, 1, 0],
        ],
      },
    ],
    cellSize: 0.5,
  };
  await expect(switched(sceneWith({ mesh }), 'stokes')).rejects.toThrow(/needs a plane or a solid/);
});

test("a scene that never had Darcy's conditions gets a pressure drop", async () => {
  const scene = sceneWith({ physics: 'stokes', boundary: undefined });
  const { summary } = await session.solve(await switched(scene, 'darcy'));
  expect(summary.inflow).toBeCloseTo(1, 7);
});

test('a point source becomes a well that has somewhere to drain', async () => {
  const scene = sceneWith({
    physics: 'helmholtz',
    boundary: undefined,
    wells: [{ at: [0.3, 0.4], rate: 1 }],
  });
  expect((await session.solve(await switched(scene, 'darcy'))).summary.converged).toBe(true);
});
