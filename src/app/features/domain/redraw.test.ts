import { expect, test, vi } from 'vitest';
import { sceneWith, sessionOn } from '../../../scene/testing/scenes.ts';
import type { PlanePoint, Scene } from '../../../scene/types.ts';
import { rectangle } from './loops.ts';
import { redraw, regrid } from './redraw.ts';
import { stretchScene, withAxes } from './resize.ts';
import { type Shape, shapesOf } from './shapes.ts';

// The app's stores need a page.
vi.mock('../../api.ts', () => ({}));

const points = (...flat: number[]) =>
  flat.flatMap((x, k): PlanePoint[] => (k % 2 ? [] : [[x, flat[k + 1]]]));
const outline = (loop: PlanePoint[]): Shape => ({ kind: 'outline', points: loop });
const hole = (x: number): Shape => ({ kind: 'hole', points: rectangle([x, 0.4], [x + 0.1, 0.5]) });
const solve = async (scene: Scene) => (await sessionOn().solve(scene)).summary;
const SQUARE = rectangle([0, 0], [1, 1]);
const drawn = (changes: Partial<Scene> = {}) =>
  sceneWith({ mesh: { outline: SQUARE, cellSize: 0.2 }, ...changes });
/** With a unit flux in, a boundary's flow is its length. */
const FED = { xmin: { flux: -1 }, xmax: { pressure: 0 } };

test('sides that stay flat keep their names', () => {
  const { scene } = redraw(drawn(), [outline(points(0, 0, 1, 0, 1, 1, 0.5, 1.4, 0, 1))]);
  expect(scene.boundary).toEqual(drawn().boundary);
});

test.each([
  ['a dragged corner', points(0, 0, 1, 0, 1, 1, -0.75, 1), 1.25],
  ['a corner added to the side', points(0, 0, 1, 0, 1, 1, 0, 1, -1.2, 0.5), 2.6],
  ['a clockwise outline elsewhere', points(5, 5, 8, 9, 20, 9, 20, 5), 5],
  ['a hexagon', points(0, 1, 2, 0, 4, 1, 4, 3, 2, 4, 0.3, 2.4), Math.hypot(0.3, 1.4)],
])('a condition follows its side to %s', async (_, loop, length) => {
  const coarse = drawn({ boundary: FED, mesh: { outline: SQUARE, cellSize: 0.5 } });
  const { inflow } = await solve(redraw(coarse, [outline(loop)]).scene);
  expect(inflow).toBeCloseTo(length, 9);
});

test('a stretch keeps its share of a side that moves', () => {
  const boundary = { river: { along: points(0.75, 1, 0.25, 1), pressure: 1 } };
  const { scene } = redraw(drawn({ boundary }), [outline(points(0, 0, 1, 0, 1, 3, 0, 1))]);
  expect(scene.boundary!.river.along).toEqual(points(0.75, 2.5, 0.25, 1.5));
});

test('conditions stay with their holes when an earlier hole goes', () => {
  const boundary = { hole1: { pressure: 1 }, hole2: { pressure: 2 } };
  const both = { ...redraw(drawn(), [outline(SQUARE), hole(0.2), hole(0.6)]).scene, boundary };
  expect(redraw(both, [outline(SQUARE), hole(0.6)]).scene.boundary).toEqual({
    hole1: { pressure: 2 },
  });
});

test('a well that a hole swallows moves to its rim, and the user is told', async () => {
  const wells = [{ name: 'A', at: [0.21, 0.45], rate: -1 }];
  const { scene, notices } = redraw(drawn({ wells }), [outline(SQUARE), hole(0.2)]);
  expect(notices).toEqual([expect.stringContaining('"A"')]);
  expect(scene.wells![0].at[0]).toBeCloseTo(0.19, 1);
  expect((await solve(scene)).converged).toBe(true);
});

test('a region brings a permeability and takes it away again', async () => {
  const region: Shape = { kind: 'region', name: 'clay', points: rectangle([0, 0], [0.5, 1]) };
  const { scene } = redraw(drawn(), [outline(SQUARE), region], { regionPermeability: 0.25 });
  expect((await solve(scene)).inflow).toBeCloseTo(1 / 2.5, 7);
  expect(regrid(scene).scene.permeability).toBe(1);
});

test('an imported mesh is traced, and its named boundaries become stretches', async () => {
  const imported = sceneWith({
    mesh: { file: 'a.msh' },
    boundary: { inlet: { pressure: 1 }, outlet: { pressure: 0 } },
  });
  const line = (...flat: number[]) => [Float64Array.from(flat)];
  const survey = {
    outline: line(0, 0, 1, 0, 2, 0, 2, 1, 0, 1, 0, 0.5, 0, 0),
    boundaries: [
      { name: 'inlet', lines: line(0, 1, 0, 0.5, 0, 0) },
      { name: 'outlet', lines: line(2, 0, 2, 1) },
    ],
  };
  const shapes = shapesOf(imported.mesh, survey.outline);
  expect(shapes).toEqual([outline(rectangle([0, 0], [2, 1]))]);
  expect((await solve(regrid(imported, survey).scene)).flow.outlet).toBeCloseTo(0.5, 7);
});

const BUSY = sceneWith({
  mesh: { grid: [12, 12], cell: 'quadrilateral' },
  permeability: { principal: [{ random: { seed: 1, length: 0.2 } }, 2], angle: 20 },
  strokes: [{ points: points(0.3, 0.1, 0.4, 0.7), radius: 0.06, value: 0.01 }],
  wells: [{ at: [0.7, 0.3], rate: -0.2 }],
  boundary: {
    river: { along: points(0.25, 1, 0.75, 1), pressure: { profile: points(0, 2, 1, 1) } },
    xmax: { pressure: 0 },
  },
});

test('a plane scene passes the same flow at any scale', async () => {
  const [small, large] = [await solve(BUSY), await solve(stretchScene(BUSY, [1000, 1000]))];
  expect(large.inflow).toBeCloseTo(small.inflow, 6);
  expect(large.wells[0].pressure).toBeCloseTo(small.wells[0].pressure, 6);
});

test('extrusion multiplies the flow by the height, and flattening undoes it', async () => {
  const permeability = points(2, 1, 1, 3);
  const flat = { ...BUSY, permeability, wells: [], gravity: [0.3, -1] };
  const solid = withAxes(flat, { ...flat.mesh, extrude: { height: 3, layers: 2 } }, 3);
  expect((await solve(solid)).inflow).toBeCloseTo(3 * (await solve(flat)).inflow, 6);
  const topped = { ...solid, boundary: { ...solid.boundary, zmax: { pressure: 1 } } };
  expect(withAxes(topped, flat.mesh, 2)).toEqual(flat);
});
