import { describe, expect, test } from 'vitest';
import { connectedComponents } from '../../../problem/components.ts';
import { buildWith } from '../../testing/scenes.ts';
import type { FractureSet, FracturesSpec } from '../../types.ts';

const CONDUIT = { aperture: 1e-3, permeability: 1e4 };

/** Rectangles at one height, and at one x. */
const floor = (z: number, x0 = 0.25, x1 = 0.75): FractureSet => ({
  name: `floor ${x0}`,
  polygon: [
    [x0, 0.25, z],
    [x1, 0.25, z],
    [x1, 0.75, z],
    [x0, 0.75, z],
  ],
  ...CONDUIT,
});
const wall = (z0: number, z1 = 0.75): FractureSet => ({
  name: 'wall',
  polygon: [
    [0.5, 0.25, z0],
    [0.5, 0.75, z0],
    [0.5, 0.75, z1],
    [0.5, 0.25, z1],
  ],
  ...CONDUIT,
});

async function layOut(n: number, sets: FractureSet[], rest: Partial<FracturesSpec> = {}) {
  const { problem, notices } = await buildWith({
    mesh: { grid: [n, n, n] },
    fractures: { sets, ...rest },
  });
  return {
    parts: connectedComponents(problem.fractures!.layers.at(-1)!.mesh).count,
    joined: notices.filter((notice) => notice.startsWith('Joined')).join(),
  };
}

describe.each([
  ['that is cut', 3],
  ['whose faces they follow', 4],
])('polygons in a solid %s', (_, n) => {
  test('are reported when joined across a gap, in either order', async () => {
    const sets = [floor(0.5), wall(0.5 + 5e-5)];
    expect(await layOut(n, sets)).toEqual({
      parts: 1,
      joined: expect.stringMatching(
        /about 1.7e-4: "wall" to "floor 0.25" at \(0.5, .*, 0.5\d*\)\.$/,
      ),
    });
    expect(await layOut(n, sets.toReversed())).toEqual({
      parts: 1,
      joined: expect.stringContaining('"floor 0.25" to "wall"'),
    });
  });

  test('are reported when joined side by side, or face to face', async () => {
    for (const second of [floor(0.5, 0.50005), floor(0.50005, 0.5)]) {
      expect(await layOut(n, [floor(0.5, 0.25, 0.5), second])).toEqual({
        parts: 1,
        joined: expect.stringContaining(`"${second.name}" to "floor 0.25"`),
      });
    }
  });

  test('are reported when joined to the boundary', async () => {
    expect((await layOut(n, [wall(5e-5)])).joined).toMatch(/: "wall" to the boundary at [^"]*$/);
    for (const z of [-0.25, 0, 1e-3]) expect((await layOut(n, [wall(z)])).joined).toBe('');
  });

  test('get no such notice if they meet or stay apart', async () => {
    for (const second of [wall(0.25), wall(0.5), floor(0.5, 0.75, 1), floor(0.5, 0.3, 0.6)]) {
      expect(await layOut(n, [floor(0.5), second])).toEqual({ parts: 1, joined: '' });
    }
    expect(await layOut(n, [floor(0.5), wall(0.501)])).toEqual({ parts: 2, joined: '' });
  });
});

test('the notice follows the tolerance and the coupling', async () => {
  expect((await layOut(3, [floor(0.5), wall(0.501)], { tolerance: 2e-3 })).joined).toMatch(
    /"wall" to "floor/,
  );
  const sets = [floor(0.5), wall(0.50005)];
  expect(await layOut(3, sets, { coupling: 'p0' })).toEqual({ parts: 2, joined: '' });
});

test('channels are reported when joined across a gap', async () => {
  const withGap = (gap: number) =>
    layOut(4, [
      floor(0.5),
      {
        name: 'main',
        line: [
          [0.3, 0.4, 0.5],
          [0.7, 0.4, 0.5],
        ],
        ...CONDUIT,
      },
      {
        name: 'branch',
        line: [
          [0.45, 0.4 + gap, 0.5],
          [0.45, 0.7, 0.5],
        ],
        ...CONDUIT,
      },
    ]);
  expect(await withGap(5e-5)).toEqual({
    parts: 1,
    joined: expect.stringContaining('"branch" to "main"'),
  });
  expect(await withGap(0)).toEqual({ parts: 1, joined: '' });
  expect(await withGap(1e-3)).toEqual({ parts: 2, joined: '' });
});
