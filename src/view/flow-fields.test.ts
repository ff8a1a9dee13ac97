import { expect, test } from 'vitest';
import { SceneSession } from '../scene/session.ts';
import type { Scene } from '../scene/types.ts';
import { latticeFor, traceArrows } from './arrows.ts';
import { cellPermeabilities, nodePressures, velocitySampler } from './flow-fields.ts';
import { planeGeometry } from './plane-geometry.ts';
import { Projection } from './projection.ts';

const VIEWPORT = { width: 800, height: 800, margins: [0, 0, 0, 0] } as const;

function solve(scene: Omit<Scene, 'version'>) {
  return new SceneSession(() => Promise.reject()).solve({ version: 1, ...scene });
}

/** u = -K (grad p - g) = -[[3, 1], [1, 2]] (2, 0) = (-6, -2). */
function tilted(cell: 'triangle' | 'quadrilateral') {
  return solve({
    mesh: { grid: [6, 5], cell },
    permeability: [
      [3, 1],
      [1, 2],
    ],
    gravity: [0, -1],
    boundary: { all: { pressure: '2*x - y' } },
    solver: { tolerance: 1e-12 },
  });
}

test.each(['triangle', 'quadrilateral'] as const)(
  'node pressures are exact for a linear one: %s',
  async (cell) => {
    const { built, solution } = await tilted(cell);
    const { coordinates, nodeCount } = built.problem.mesh;
    const { values, range = [0, 0] } = nodePressures(built.problem, solution);
    for (let node = 0; node < nodeCount; node++) {
      const exact = 2 * coordinates[3 * node] - coordinates[3 * node + 1];
      expect(values[node]).toBeCloseTo(Math.min(range[1], Math.max(range[0], exact)), 9);
    }
    // The extremes are those of the boundary faces' centres.
    expect(range[0]).toBeCloseTo(-0.9, 12);
    expect(range[1]).toBeCloseTo(1.9, 12);
    expect(cellPermeabilities(built.problem.mesh, built.permeability)[0]).toBeCloseTo(
      2.5 + Math.sqrt(1.25),
      12,
    );
  },
);

test('arrows point with the flow, and stay as dense on the screen at any zoom', async () => {
  const { built, solution } = await tilted('triangle');
  const { bounds } = planeGeometry(built.problem.mesh);
  const sample = velocitySampler(built.problem.mesh, solution.flux);
  for (const zoom of [1, 3, 1000]) {
    const projection = new Projection(bounds, VIEWPORT, { centre: [0.5, 0.5], zoom });
    const arrows = traceArrows(latticeFor(projection), sample);
    expect(arrows.length).toBeGreaterThan(500);
    expect(arrows.length).toBeLessThan(1500);
    for (const { points } of arrows) {
      const angle = Math.atan2(points.at(-1)! - points[1], points.at(-2)! - points[0]);
      expect(angle).toBeCloseTo(Math.atan2(-2, -6), 6);
    }
  }
});

test('triangles cover a domain with a hole, whose outline has two loops', async () => {
  const square = (low: number, high: number): [number, number][] => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ];
  const { built } = await solve({
    mesh: { outline: square(10, 14), holes: [square(11, 12)], cellSize: 1 },
    permeability: 1,
  });
  const { positions: p, outline } = planeGeometry(built.problem.mesh);
  let area = 0;
  for (let k = 0; k < p.length; k += 6) {
    area +=
      ((p[k + 2] - p[k]) * (p[k + 5] - p[k + 1]) - (p[k + 4] - p[k]) * (p[k + 3] - p[k + 1])) / 2;
  }
  expect(area).toBeCloseTo(15 / 16, 6);
  const signedAreas = outline.map((loop) => {
    let sum = 0;
    for (let k = 0; k + 2 < loop.length; k += 2)
      sum += loop[k] * loop[k + 3] - loop[k + 2] * loop[k + 1];
    return Math.round(sum / 2);
  });
  expect(signedAreas.sort((a, b) => a - b)).toEqual([-1, 16]);
});
