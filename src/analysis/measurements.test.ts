import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { locatorOf } from '../mesh/locate.ts';
import type { Vector3 } from '../mesh/types.ts';
import { boundaryFlows } from '../problem/balance.ts';
import { CELL_NAMES, leftToRight, unitMesh } from '../problem/testing/build-problem.ts';
import { effectivePermeability } from './effective-permeability.ts';
import { probe } from './probe.ts';
import { sectionProfile } from './section.ts';
import { type StreamFunction, streamFunction } from './stream-function.ts';
import { flowOn, roughTensor } from './testing/flows.ts';
import { distortedMesh, mappedMesh } from './testing/meshes.ts';

const share = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 0.5, 1));

describe.each(['triangle', 'quadrilateral'] as const)('on %s cells', (name) => {
  test.each([0, 0.15])(
    'any section from wall to wall carries the whole flow (distortion %f)',
    async (amount) => {
      const flow = await flowOn(distortedMesh(name, 6, 1, amount), { permeability: roughTensor });
      const total = boundaryFlows(flow.problem, flow.fields.flux).xmax;
      const check = (bottom: number, top: number) => {
        expect(sectionProfile(flow, [bottom, 0, 0], [top, 1, 0]).flow / total).toBeCloseTo(1, 9);
        expect(sectionProfile(flow, [top, 1, 0], [bottom, 0, 0]).flow / total).toBeCloseTo(-1, 9);
      };
      fc.assert(fc.property(share, share, check), {
        seed: 1,
        numRuns: 40,
        examples: [
          [0, 0],
          [0, 1],
          [0.5, 0.5],
          [1, 1],
        ],
      });
    },
  );

  test('the flow out of a triangle of sections is the source inside it', async () => {
    const flow = await flowOn(unitMesh(name, 7), { permeability: roughTensor, source: () => 3 });
    const corners: Vector3[] = [
      [0.1, 0.2, 0],
      [0.9, 0.2, 0],
      [0.45, 0.7, 0],
    ];
    const out = corners.reduce(
      (sum, corner, k) => sum + sectionProfile(flow, corner, corners[(k + 1) % 3]).flow,
      0,
    );
    expect(out).toBeCloseTo(3 * 0.2, 10);
  });

  test("the stream function of Tóth's basin converges to the exact one", async () => {
    const mesh = unitMesh(name, 32);
    const flow = await flowOn(mesh, {
      boundary: (x, y) => (y > 1 - 1e-9 ? { pressure: Math.cos(Math.PI * x) } : undefined),
    });
    const { corners, cuts } = streamFunction(flow) as StreamFunction;
    const errors = corners.map((psi, k) => {
      const [x, y] = mesh.coordinates.subarray(3 * mesh.cells.nodes[k]);
      return Math.abs(psi - (Math.sin(Math.PI * x) * Math.sinh(Math.PI * y)) / Math.cosh(Math.PI));
    });
    expect(Math.max(...errors)).toBeLessThan(2e-3);
    expect(cuts).toHaveLength(0);
  });

  test('a well cuts the stream function, and recharge leaves none', async () => {
    const mesh = unitMesh(name, 9);
    const links = [{ cell: locatorOf(mesh).find([0.52, 0.5, 0]), conductance: 1, pressure: -1 }];
    expect(
      (streamFunction(await flowOn(mesh, { links })) as StreamFunction).cuts.length,
    ).toBeGreaterThan(2);
    expect(streamFunction(await flowOn(mesh, { source: () => 1 }))).toMatch(/recharge/);
  });
});

describe.each(CELL_NAMES)('on %s cells', (name) => {
  test('a profile covers the part of its line in the mesh, and agrees with the probe', async () => {
    const mesh = unitMesh(name, 4);
    const flow = await flowOn(mesh, { permeability: roughTensor, source: () => 1 });
    const z = mesh.dimension === 3 ? 0.41 : 0;
    const profile = sectionProfile(flow, [-1, 0.3, z], [2, 0.3, z]);
    expect(profile.distances[0]).toBeCloseTo(1, 12);
    expect(profile.distances.at(-1)).toBeCloseTo(2, 12);
    for (let k = 0; k < profile.cells.length; k += 2) {
      if (k > 0) expect(profile.distances[k]).toBe(profile.distances[k - 1]);
      const middle = (values: Float64Array) =>
        [0, 1, 2].map((i) => (values[3 * k + i] + values[3 * k + 3 + i]) / 2);
      const reading = probe(flow, middle(profile.points))!;
      expect([reading.cell, reading.pressure]).toEqual([profile.cells[k], profile.pressure[k]]);
      middle(profile.velocity).forEach((u, i) => expect(u).toBeCloseTo(reading.velocity[i], 11));
    }
    expect(probe(flow, [1.1, 0.3, z])).toBeUndefined();
  });

  test('beds give the arithmetic mean along them and the harmonic mean across', async () => {
    const mesh = mappedMesh(name, 4, (x, y, z) => [x, 3 * y, 0.2 * z]);
    const measure = async (permeability: (x: number, y: number) => number) => {
      const { problem, fields } = await flowOn(mesh, { permeability });
      return effectivePermeability(problem, fields.flux);
    };
    const means = {
      arithmetic: expect.closeTo(5, 10),
      geometric: expect.closeTo(3, 10),
      harmonic: expect.closeTo(1.8, 10),
    };
    expect(await measure((_, y) => (y < 1.5 ? 1 : 9))).toEqual({
      ...means,
      axis: 0,
      effective: expect.closeTo(5, 9),
    });
    expect(await measure((x) => (x < 0.5 ? 1 : 9))).toEqual({
      ...means,
      axis: 0,
      effective: expect.closeTo(1.8, 9),
    });
  });
});

test('gravity counts in the effective permeability', async () => {
  const { problem, fields } = await flowOn(unitMesh('triangle', 3), {
    permeability: () => 7,
    gravity: [2, 0, 0],
  });
  expect(effectivePermeability(problem, fields.flux).effective).toBeCloseTo(7, 9);
});

test.each([
  [{ source: () => 1 }, /sources/],
  [{ boundary: (x) => (x < 1e-9 ? { flux: -1 } : leftToRight(x, 0, 0)) }, /given flux/],
  [
    { boundary: (x, y) => (y < 0.5 ? leftToRight(x, 0, 0) : undefined) },
    /whole of two opposite sides/,
  ],
  [{ boundary: (x, y) => leftToRight(x, 0, 0) && { pressure: x + y } }, /varies/],
  [{ boundary: (x) => leftToRight(x, 0, 0) && { pressure: 1 } }, /same pressure/],
])('says why there is no effective permeability: %#', async (data, reason) => {
  const { problem, fields } = await flowOn(unitMesh('triangle', 4), data);
  expect(effectivePermeability(problem, fields.flux)).toEqual({
    arithmetic: 1,
    geometric: 1,
    harmonic: 1,
    reason: expect.stringMatching(reason),
  });
});
