import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CancelledError } from '../core/errors.ts';
import { buildWith, sceneWith, sessionOn, solveWith } from './testing/scenes.ts';
import type { Scene, Stroke } from './types.ts';

const dab: Stroke = { points: [[0.3, 0.3]], radius: 0.1, value: 5 };

describe('an edit redoes only what it changed', () => {
  const base = sceneWith({
    parameters: { ka: 1, rain: 2 },
    permeability: 'ka + x',
    source: 'rain',
    wells: [{ at: [0.8, 0.8], rate: -1 }],
  });

  test.each<[Partial<Scene>, string[]]>([
    [{ title: 'New' }, []],
    [{ strokes: [dab] }, ['permeability', 'variation']],
    [{ parameters: { ka: 1, rain: 3 } }, ['sources']],
    [{ parameters: { ka: 2, rain: 2 } }, ['permeability', 'links', 'variation']],
    [{ boundary: { xmin: { pressure: 3 } } }, ['boundary', 'namedBoundaries', 'variation']],
  ])('%j', async (changes, expected) => {
    const session = sessionOn();
    const before = (await session.build(base)).problem;
    const after = (await session.build(structuredClone({ ...base, ...changes }))).problem;
    const keys = Object.keys(after) as (keyof typeof after)[];
    expect(keys.filter((key) => after[key] !== before[key])).toEqual(expected);
  });

  test('a file is read again only once it is forgotten or its embedded copy changes', async () => {
    const files = { 'k.txt': '2 2 2 2' };
    const session = sessionOn(files);
    const scene = sceneWith({ mesh: { grid: [2, 2] }, permeability: { file: 'k.txt' } });
    const first = async (changes = {}) =>
      (await session.build({ ...scene, ...changes })).rock.values[0];
    expect(await first()).toBe(2);
    files['k.txt'] = '3 3 3 3';
    expect(await first()).toBe(2);
    session.forgetFile('k.txt');
    expect(await first()).toBe(3);
    expect(await first({ files: { 'k.txt': btoa('4 4 4 4') } })).toBe(4);
  });
});

test('a session outlives a bad scene and a cancelled solve', async () => {
  const session = sessionOn();
  const bad = { ...dab, points: [...dab.points, [0, NaN]] };
  await session.solve(sceneWith({ strokes: [dab] }));
  await expect(session.solve(sceneWith({ strokes: [bad] }))).rejects.toThrow(
    /strokes\[0\].points\[1\]\[1\]/,
  );
  await expect(session.solve(sceneWith(), { signal: AbortSignal.abort() })).rejects.toThrow(
    CancelledError,
  );
  expect((await session.solve(sceneWith())).summary.flow.xmax).toBeCloseTo(1, 7);
});

describe('strokes', () => {
  const unit = fc.nat(100).map((k) => k / 100);
  const point = fc.tuple(unit, unit);

  test('painting step by step equals painting at once, and leaves earlier results alone', async () => {
    const ink = fc.constantFrom(
      { value: 9 },
      { value: 2, ratio: 4, angle: 30 },
      { erase: true as const },
    );
    const step = fc.tuple(fc.constantFrom('extend', 'extend', 'add', 'undo'), point, ink);
    const property = fc.asyncProperty(fc.array(step, { minLength: 6 }), async (steps) => {
      const session = sessionOn();
      const strokes: Stroke[] = [];
      const pairs = [];
      for (const [action, at, brush] of steps) {
        if (action === 'add' || strokes.length === 0)
          strokes.push({ points: [at], radius: 0.1, ...brush });
        else if (action === 'extend') strokes.at(-1)!.points.push(at);
        else strokes.pop();
        const changes = { permeability: '1 + x', strokes };
        pairs.push([await session.build(sceneWith(changes)), await buildWith(changes)]);
      }
      for (const [stepwise, fresh] of pairs)
        expect(stepwise.permeability).toEqual(fresh.permeability);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test('paint the cells within their radius, and the eraser restores the rock', async () => {
    const mesh = { grid: [40, 40] };
    const { permeability, problem } = await buildWith({ mesh, strokes: [dab] });
    const c = problem.mesh.cellCentroids;
    const near = (cell: number) => Math.hypot(c[3 * cell] - 0.3, c[3 * cell + 1] - 0.3) <= 0.1;
    expect(permeability.values).toEqual(permeability.values.map((_, cell) => (near(cell) ? 5 : 1)));
    const strokes: Stroke[] = [dab, { points: dab.points, radius: 0.2, erase: true }];
    expect(new Set((await buildWith({ mesh, strokes })).permeability.values)).toEqual(new Set([1]));
  });

  test('a flat brush paints one layer, and a plan stroke all of them', async () => {
    const painted = async (brush: Partial<Stroke>) => {
      const strokes = [{ ...dab, radius: 9, ...brush }];
      return [...(await buildWith({ mesh: { grid: [2, 1, 3] }, strokes })).permeability.values];
    };
    expect(await painted({ points: [[0.2, 0.5, 0.5]], height: 0.1 })).toEqual([1, 1, 5, 5, 1, 1]);
    expect(await painted({ points: [[0.2, 0.5]], radius: 0.1 })).toEqual([5, 1, 5, 1, 5, 1]);
  });

  test('an anisotropic stroke is `value` along its angle', async () => {
    const { summary } = await solveWith({ strokes: [{ ...dab, radius: 2, ratio: 10, angle: 90 }] });
    expect(summary.flow.xmax).toBeCloseTo(0.5, 7);
  });

  test.each<Scene['mesh']>([
    { grid: [10, 10] },
    { grid: [10, 10], cell: 'quadrilateral' },
    { grid: [5, 5, 2], cell: 'tetrahedron' },
    { grid: [5, 5, 2], jitter: 0.2 },
  ])('a hairline is a tight barrier and an unbroken channel on %j', async (mesh) => {
    const flow = async (points: number[][], value: number) =>
      (await solveWith({ mesh, strokes: [{ points, radius: 1e-6, value }] })).summary.flow.xmax;
    for (const [a, b] of [
      [0.2, 0.8],
      [0.8, 0.2],
      [0.4, 0.4],
      [0.13, 0.77],
    ]) {
      expect(
        await flow(
          [
            [a, 0],
            [b, 1],
          ],
          1e-9,
        ),
      ).toBeLessThan(1e-7);
      expect(
        await flow(
          [
            [0, a],
            [1, b],
          ],
          1e9,
        ),
      ).toBeGreaterThan(1e6);
      if ('grid' in mesh && mesh.grid.length === 3) {
        expect(
          await flow(
            [
              [0, a, b],
              [1, b, 0.1],
            ],
            1e9,
          ),
        ).toBeGreaterThan(1e6);
      }
    }
  });
});
