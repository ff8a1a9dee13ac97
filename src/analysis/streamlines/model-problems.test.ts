import { expect, test } from 'vitest';
import { unitMesh } from '../../problem/testing/build-problem.ts';
import { totalFlows } from '../../problem/balance.ts';
import { sectionProfile } from '../section.ts';
import { distance, firstPoint, flowOn, lastPoint } from '../testing/flows.ts';
import { mappedMesh } from '../testing/meshes.ts';
import type { Flow } from '../types.ts';
import { equalFluxSeeds, seedAt } from './seeds.ts';
import { Tracer } from './tracer.ts';

// The model problems of Kaasschieter's thesis, part IV, section 10.

const PLANE_CELLS = ['triangle', 'quadrilateral'] as const;
const inflow = (flow: Flow) => totalFlows(flow.problem, flow.fields).inflow;
const upward = (height: number) =>
  height < 1e-9 ? { pressure: 1 } : height > 1 - 1e-9 ? { pressure: 0 } : undefined;

function equalFluxLines(flow: Flow, count: number) {
  const tracer = new Tracer(flow);
  const lines = equalFluxSeeds(flow, count).map((seed) => tracer.trace(seed));
  expect(lines).toHaveLength(count);
  return lines;
}

test.each(PLANE_CELLS)(
  'Tóth, %s: twelve lines of equal flux end at their mirror images',
  async (name) => {
    const flow = await flowOn(unitMesh(name, 50), {
      boundary: (x, y) => (y > 1 - 1e-9 ? { pressure: Math.cos(Math.PI * x) } : undefined),
    });
    expect(Math.abs(inflow(flow) / Math.tanh(Math.PI) - 1)).toBeLessThan(0.01);
    const lines = equalFluxLines(flow, 12).sort((a, b) => a.points[0] - b.points[0]);
    lines.forEach((line, k) => {
      const [x] = firstPoint(line);
      expect(Math.sin(Math.PI * x)).toBeCloseTo((k + 0.5) / 12, 2);
      expect(distance(lastPoint(line), [1 - x, 1, 0])).toBeLessThan(1 / 50);
    });
  },
);

test.each(PLANE_CELLS)('Muskat, %s: all 24 lines reach the sink', async (name) => {
  const flow = await flowOn(unitMesh(name, 50), {
    source: (x, y) => (Math.abs(x - 0.5) < 0.02 && y < 0.02 ? -1250 : 0),
    boundary: (_, y) => (y > 1 - 1e-9 ? { pressure: 0 } : undefined),
  });
  expect(inflow(flow)).toBeCloseTo(1, 8);
  for (const line of equalFluxLines(flow, 24)) {
    expect(line.ending).toBe('sink');
    expect(flow.problem.sources[line.endCell]).toBeLessThan(0);
  }
});

test.each([
  ['square', 1, 0.139428],
  ['flat', 10, 0.0287872],
])(
  '%s layers: the through-flow, half-turn symmetry, and lines through the gaps',
  async (_, width, throughFlow) => {
    const isClay = (x: number, y: number) =>
      (x < 0.8 * width && y > 0.58 && y < 0.6) || (x > 0.2 * width && y > 0.4 && y < 0.42);
    const mesh = mappedMesh('quadrilateral', 50, (x, y) => [width * x, y, 0]);
    const flow = await flowOn(
      mesh,
      { permeability: (x, y) => (isClay(x, y) ? 1e-5 : 1), boundary: (_, y) => upward(y) },
      1e-10,
    );
    expect(Math.abs(inflow(flow) / throughFlow - 1)).toBeLessThan(1e-4);
    const { pressure } = flow.fields;
    expect(
      Math.max(...pressure.map((p, cell) => Math.abs(p + pressure.at(-1 - cell)! - 1))),
    ).toBeLessThan(1e-6);

    const lines = equalFluxLines(flow, 24);
    lines.forEach((line, k) => {
      const twin = lines[23 - k];
      expect(distance(lastPoint(line), [width - twin.points[0], 1, 0])).toBeLessThan(1e-6);
      expect(line.times.at(-1)! / twin.times.at(-1)!).toBeCloseTo(1, 6);
    });
    // Even clay leaks, and must be crossed by as many lines as its leak has shares of the flow.
    const leak = sectionProfile(flow, [0.8 * width, 0.59, 0], [0, 0.59, 0]).flow;
    const crossings = lines.filter(({ points }) =>
      points.some(
        (y, k) => k % 3 === 1 && Math.abs(y - 0.6) < 1e-12 && points[k - 1] < 0.8 * width,
      ),
    );
    expect(Math.abs(crossings.length - leak / lines[0].flow)).toBeLessThanOrEqual(0.5);
  },
);

test('cubic layers: all 25 lines go through the two holes', async () => {
  const isClay = (x: number, y: number, z: number) =>
    (z > 0.6 && z < 0.64 && !(x > 0.8 && y > 0.8)) ||
    (z > 0.36 && z < 0.4 && !(x < 0.2 && y < 0.2));
  const mesh = unitMesh('hexahedron', 25);
  const flow = await flowOn(
    mesh,
    { permeability: (...at) => (isClay(...at) ? 1e-5 : 1), boundary: (_x, _y, z) => upward(z) },
    1e-9,
  );
  const tracer = new Tracer(flow);
  for (let k = 0; k < 25; k++) {
    tracer.start(seedAt(mesh, [(1 + (k % 5)) / 6, (1 + Math.floor(k / 5)) / 6, 0])!, 'forward');
    for (; !tracer.ending; tracer.step())
      expect(flow.problem.permeability.values[tracer.cell]).toBe(1);
    expect(tracer.ending).toBe('boundary');
    expect(mesh.cellCentroids[3 * tracer.cell + 2]).toBeCloseTo(0.98, 12);
  }
});
