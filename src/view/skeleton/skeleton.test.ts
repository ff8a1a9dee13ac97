import { expect, test } from 'vitest';
import { solveWith } from '../../scene/testing/scenes.ts';
import { basisMarks } from './basis.ts';
import { displaced, macroLoops, nearestPiece, skeletonPicture } from './picture.ts';

async function solved(mesh, options, method = 'mhm-rt0') {
  const { built, solution } = await solveWith({
    mesh,
    permeability: 1,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    solver: { method, options: { boxes: 2, degree: 0, ...options } },
  });
  const skeleton = solution.skeleton!;
  return { mesh: built.problem.mesh, skeleton, picture: skeletonPicture(skeleton) };
}

function areaOf(loop) {
  let area = 0;
  for (let k = 3; k < loop.length; k += 3)
    area += loop[k - 3] * loop[k + 1] - loop[k] * loop[k - 2];
  return area / 2;
}

test.each(['boxes', 'triangles', 'ells'])('loops enclose the cells of %s', async (macroCells) => {
  const grid = { grid: [12, 8], cell: 'triangle' };
  const { mesh, skeleton, picture } = await solved(grid, { macroCells, pieces: 2 });
  const areas = new Float64Array(picture.macroCount);
  skeleton.outline.macroOf.forEach((macro, cell) => (areas[macro] += mesh.cellVolumes[cell]));
  macroLoops(picture).forEach((loops, macro) => {
    expect(loops).toHaveLength(1);
    expect(areaOf(loops[0])).toBeCloseTo(areas[macro], 12);
  });
});

test('the rims of a solid skeleton are the edges of its faces', async () => {
  const { picture } = await solved({ grid: [4, 4, 4], cell: 'hexahedron' }, { pieces: 2 });
  // 36 faces, each with four sides of two fine edges.
  expect(picture.rims).toHaveLength(36 * 8);
  expect(picture.finestPieces).toBe(2);
});

test('a click by a wall finds the nearest piece that has unknowns', async () => {
  const { picture } = await solved({ grid: [8, 8], cell: 'quadrilateral' }, { pieces: 2 });
  const { centre } = picture.pieces[nearestPiece(picture, [0.4, 0, 0])];
  expect(centre[0]).toBeCloseTo(0.5, 12);
  expect(centre[1]).toBeLessThan(0.25);
});

test('in uniform rock the contours of a constant flux are parallel to its face', async () => {
  const grid = { grid: [8, 8], cell: 'quadrilateral' };
  const { skeleton, picture } = await solved(grid, { localDegree: 2 }, 'mhm');
  const { unknowns, unknownStart } = skeleton.outline;
  const unknown = unknowns[unknownStart[nearestPiece(picture, [0.5, 0.25, 0])]];
  const { positive, negative } = basisMarks(skeleton.basisFunction(unknown));
  expect(Math.min(positive.length, negative.length)).toBeGreaterThan(20);
  for (const [x0, y0, , x1, y1] of [...positive, ...negative]) {
    expect(x1).toBeCloseTo(x0, 8);
    expect(Math.max(y0, y1)).toBeLessThanOrEqual(0.5);
  }
});

test('where macro cells part, a face moves with its first', async () => {
  const { mesh, picture } = await solved({ grid: [8, 8], cell: 'quadrilateral' }, {});
  const macroAt = ([x, y]) =>
    macroLoops(picture).findIndex(([loop]) => {
      const [xs, ys] = [0, 1].map((axis) => loop.filter((_, k) => k % 3 === axis));
      return (
        x > Math.min(...xs) && x < Math.max(...xs) && y > Math.min(...ys) && y < Math.max(...ys)
      );
    });
  const moved = displaced(picture, mesh, (point) => [0, 0, macroAt([point[0], point[1]])]);
  for (const { face, lines } of moved.pieces) {
    const lifts = new Set(lines[0].filter((_, k) => k % 3 === 2));
    expect([...lifts]).toEqual([picture.faceCells[2 * face]]);
  }
});
