import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../core/random.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { CELL_NAMES, problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { FLUX } from '../../problem/types.ts';
import {
  distance,
  firstPoint,
  flowOn,
  lastPoint,
  roughTensor,
  traceFrom,
} from '../testing/flows.ts';
import { distortedMesh, mappedMesh } from '../testing/meshes.ts';
import { integrateToBoundary } from '../testing/runge-kutta.ts';
import { equalFluxSeeds, seedAt } from './seeds.ts';
import { Tracer } from './tracer.ts';

describe.each(CELL_NAMES)('on %s cells', (name) => {
  test.each([
    ['affine', () => unitMesh(name, 4)],
    ['distorted', () => distortedMesh(name, 4)],
  ])('%s: exits and times match a tight ODE solve to 1e-8', async (_, build) => {
    const mesh = build();
    const random = seededRandom(5);
    const flow = {
      ...(await flowOn(mesh, { permeability: roughTensor, source: (x, y) => 1 + x * y })),
      porosity: mesh.cellVolumes.map(() => 0.1 + 0.3 * random.uniform()),
    };
    for (let k = 0; k < 3; k++) {
      const start = [0.1, random.uniform(), mesh.dimension === 3 ? random.uniform() : 0];
      const line = traceFrom(flow, start);
      const expected = integrateToBoundary(flow, start);
      expect(line.ending).toBe('boundary');
      expect(distance(lastPoint(line), expected.point)).toBeLessThan(1e-8);
      expect(Math.abs(line.times.at(-1)! / expected.time - 1)).toBeLessThan(1e-8);
    }
  });

  test('uniform flow takes length × porosity / speed, along edges and through nodes too', async () => {
    const mesh = unitMesh(name, 4);
    const flow = {
      ...(await flowOn(mesh, { permeability: () => 5 })),
      porosity: mesh.cellVolumes.map(() => 0.3),
    };
    const levels = [0, 0.25, 0.4, 0.5, 0.75, 1];
    for (const y of levels) {
      for (const z of mesh.dimension === 3 ? levels : [0]) {
        const line = traceFrom(flow, [0, y, z]);
        expect(line.ending).toBe('boundary');
        expect(distance(lastPoint(line), [1, y, z])).toBeLessThan(1e-8);
        expect(line.times.at(-1)).toBeCloseTo(0.3 / 5, 10);
      }
    }
  });

  test('lines stay in the mesh, leave by open faces only, and retrace backward', async () => {
    const run = async (seed: number, spread: number) => {
      const mesh = distortedMesh(name, 4, seed);
      const random = seededRandom(seed);
      // A loose solve leaves a residual on the walls, which must not let a line out.
      const flow = await flowOn(
        mesh,
        { permeability: () => Math.exp(spread * random.normal()) },
        1e-5,
      );
      const tracer = new Tracer(flow);
      for (const start of equalFluxSeeds(flow, 12)) {
        const line = tracer.trace(start);
        expect(line.ending).toBe('boundary');
        expect(flow.problem.boundary.kinds[mesh.boundaryFaces.indexOf(line.endFace)]).not.toBe(
          FLUX,
        );
        expect(line.times.every((time, k) => k === 0 || time >= line.times[k - 1])).toBe(true);
        expect(
          line.times.every((_, k) => locatorOf(mesh).find(line.points.subarray(3 * k)) >= 0),
        ).toBe(true);
        const back = tracer.trace(seedAt(mesh, lastPoint(line))!, 'backward');
        expect(distance(lastPoint(back), firstPoint(line))).toBeLessThan(1e-7);
        expect(back.times.at(-1)! / line.times.at(-1)!).toBeCloseTo(-1, 6);
      }
    };
    await fc.assert(fc.asyncProperty(fc.nat(), fc.double({ min: 0, max: 3, noNaN: true }), run), {
      seed: 1,
      numRuns: 12,
    });
  });

  test('any fluxes at all give a finite line that ends, and never at a wall', () => {
    const mesh = distortedMesh(name, 3);
    const problem = problemOn(mesh);
    const run = (seed: number, node: number) => {
      const random = seededRandom(seed);
      const flux = new Float64Array(mesh.faceCount).map(
        () => Math.round(random.normal()) * 10 ** (-20 * Math.round(random.uniform())),
      );
      const fields = { flux, pressure: new Float64Array(0), linkOutflow: new Float64Array(0) };
      const line = traceFrom({ problem, fields }, [
        ...mesh.coordinates.slice(3 * node, 3 * node + 3),
      ]);
      expect([...line.points, ...line.times].every(Number.isFinite)).toBe(true);
      if (line.ending === 'boundary')
        expect(Math.abs(lastPoint(line)[0] - 0.5)).toBeCloseTo(0.5, 9);
    };
    fc.assert(fc.property(fc.nat(), fc.nat(mesh.nodeCount - 1), run), { seed: 2, numRuns: 200 });
  });
});

test('a line follows a folded surface', async () => {
  const flow = await flowOn(mappedMesh('triangle', 4, (x, y) => [x, y, Math.abs(x - 0.5)]));
  const line = traceFrom(flow, [0, 0.3, 0.5]);
  expect(distance(lastPoint(line), [1, 0.3, 0.5])).toBeLessThan(1e-10);
  expect(line.times.at(-1)).toBeCloseTo(2, 10);
});

test('still water has no seeds, and a line in it stagnates', () => {
  const problem = problemOn(unitMesh('triangle', 2));
  const flow = {
    problem,
    fields: {
      flux: new Float64Array(problem.mesh.faceCount),
      pressure: new Float64Array(8),
      linkOutflow: new Float64Array(0),
    },
  };
  expect(equalFluxSeeds(flow, 10)).toEqual([]);
  expect(traceFrom(flow, [0.3, 0.1, 0]).ending).toBe('stagnation');
});

test('a line in an eddy is reported as a loop', () => {
  const mesh = unitMesh('quadrilateral', 2);
  const flux = new Float64Array(mesh.faceCount);
  // Out of each of the four cells by its next side, anticlockwise.
  [1, 2, 0, 3].forEach(
    (face, cell) => (flux[mesh.cellFaces[4 * cell + face]] = mesh.faceSign[4 * cell + face]),
  );
  const flow = {
    problem: problemOn(mesh),
    fields: { flux, pressure: new Float64Array(4), linkOutflow: new Float64Array(0) },
  };
  expect(traceFrom(flow, [0.4, 0.4, 0]).ending).toBe('loop');
  expect(traceFrom(flow, [0.5, 0.5, 0]).ending).toBe('loop');
});

test.each(['triangle', 'quadrilateral'] as const)(
  'lines run from well to well on %s cells',
  async (name) => {
    const mesh = unitMesh(name, 11);
    const [injector, producer] = [0.23, 0.78].map((x) => locatorOf(mesh).find([x, 0.47, 0]));
    const links = [
      { cell: injector, conductance: 5, pressure: 1 },
      { cell: producer, conductance: 5, pressure: 0 },
    ];
    const flow = await flowOn(mesh, { links, boundary: () => undefined });
    const tracer = new Tracer(flow);
    for (const seed of equalFluxSeeds(flow, 16)) {
      expect(seed.cell).toBe(injector);
      expect(tracer.trace(seed)).toMatchObject({ ending: 'sink', endCell: producer });
      expect(16 * seed.flow!).toBeCloseTo(flow.fields.linkOutflow[1], 10);
    }
    for (const seed of equalFluxSeeds(flow, 16, 'backward')) {
      expect(tracer.trace(seed, 'backward')).toMatchObject({ ending: 'source', endCell: injector });
    }
  },
);

test('a weak sink takes its share of the lines', async () => {
  const flow = await flowOn(unitMesh('quadrilateral', 10), { source: () => -0.5 });
  const tracer = new Tracer(flow);
  const endings = equalFluxSeeds(flow, 500).map((seed) => tracer.trace(seed).ending);
  // 1.25 enters and 0.5 is withdrawn.
  expect(endings.filter((ending) => ending === 'sink').length / 500).toBeCloseTo(0.4, 2);
});
