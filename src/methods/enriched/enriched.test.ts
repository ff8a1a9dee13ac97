import { describe, expect, test } from 'vitest';
import { l2Errors } from '../../analysis/errors.ts';
import { distortedMesh, mappedMesh } from '../../analysis/testing/meshes.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { caseProblem, COSINE, square } from '../../studies/enriched/cases.ts';
import { solveProblem } from '../solve-problem.ts';
import { relativeGap } from '../testing/problems.ts';
import { LocalProblem } from './local-problem.ts';
import { localSpace } from './local-space.ts';

const solve = (problem, options = {}) => solveProblem(problem, { method: 'enriched', options });

test("the gradient part of a rotation misses by Saint-Venant's torsion constant", () => {
  const height = Math.sqrt(3) / 2;
  const corners = [
    [-0.5, -height / 3],
    [0.5, -height / 3],
    [0, (2 * height) / 3],
  ];
  const mesh = buildMesh({
    coordinates: Float64Array.from(corners.flatMap(([x, y]) => [x, y, 0])),
    cells: uniformElements(TRIANGLE, Int32Array.of(0, 1, 2)),
  });
  const rotation = corners.flatMap(([x, y]) => [-y, x]);
  const energy = (degree: number, rounds: number) => {
    const local = new LocalProblem(problemOn(mesh), localSpace(degree, rounds));
    local.solve(0);
    return rotation.reduce(
      (sum, u, a) => rotation.reduce((part, v, b) => part + u * v * local.energy(a, b), sum),
      0,
    );
  };
  // The polar moment less the torsion constant. The warping function is a cubic.
  const exact = Math.sqrt(3) * (1 / 48 - 1 / 80);
  expect(energy(3, 0)).toBeCloseTo(exact, 12);
  expect(energy(1, 0)).toBeCloseTo(0, 12);
  const [coarse, fine] = [1, 2].map((rounds) => exact - energy(2, rounds));
  expect(fine).toBeGreaterThan(0);
  expect(coarse / fine).toBeGreaterThan(10);
});

test('ten times the resistance, or a thousand times the size, changes only the scale', async () => {
  const drive = (length: number) => (x: number, y: number) =>
    x === 0 ? { flux: -y / length ** 2 } : x === length ? { pressure: 0 } : undefined;
  const onSquare = (length: number, k: number) =>
    solve(
      problemOn(
        mappedMesh('triangle', 8, (x, y) => [length * x, length * y, 0]),
        { permeability: () => k, boundary: drive(length) },
      ),
    );
  const [unit, tight, large] = [
    await onSquare(1, 1),
    await onSquare(1, 0.1),
    await onSquare(1000, 1),
  ];
  expect(relativeGap(tight.flux, unit.flux)).toBeLessThan(1e-10);
  expect(
    relativeGap(
      tight.pressure.map((p) => p / 10),
      unit.pressure,
    ),
  ).toBeLessThan(1e-10);
  expect(relativeGap(large.pressure, unit.pressure)).toBeLessThan(1e-10);
});

describe.each(['symmetric', 'non-symmetric'])('the %s form', (form) => {
  test('tends to a uniform flow between slanted walls, under a tensor', async () => {
    const [c, s] = [Math.cos(0.4), Math.sin(0.4)];
    // K has the eigenvalue 2 along the channel, and 1 across it.
    const permeability = () => [1 + c * c, 1 + s * s, 1, c * s, 0, 0];
    const pressure = (x: number, y: number) => 1 - c * x - s * y;
    const boundary = (x: number, y: number) =>
      Math.abs(pressure(x, y) - 0.5) > 0.5 - 1e-9 ? { pressure: pressure(x, y) } : undefined;
    const errors = [];
    for (const n of [8, 16]) {
      const mesh = mappedMesh('triangle', n, (x, y) => [c * x - s * y, s * x + c * y, 0]);
      const solution = await solve(problemOn(mesh, { permeability, boundary }), { form, alpha: 1 });
      errors.push(l2Errors(mesh, solution, { pressure, velocity: () => [2 * c, 2 * s] }));
    }
    expect(errors[1].velocity).toBeLessThan(0.01);
    expect(errors[0].velocity / errors[1].velocity).toBeGreaterThan(2);
    expect(errors[0].pressure / errors[1].pressure).toBeGreaterThan(1.9);
  });

  test('balances every cell with curved walls, a well, a Robin side and painted rock', async () => {
    const mesh = mappedMesh('triangle', 12, (x, y) => [x, y + 0.2 * Math.sin(3 * x), 0]);
    const problem = problemOn(mesh, {
      permeability: (x, y) => (Math.hypot(x - 0.5, y - 0.6) < 0.2 ? 1e-4 : 1),
      source: (x) => x,
      boundary: (x) =>
        x === 0 ? { flux: -1 } : x === 1 ? { pressure: 0, conductance: 3 } : undefined,
      links: [{ cell: 40, conductance: 1, pressure: 0.5 }],
    });
    const { report } = await solve(problem, { form, alpha: 10 });
    expect(report.status).toBe('converged');
    expect(report.massImbalance).toBeLessThan(1e-12);
    const nodal = await solve(problem, { form, alpha: 10, velocity: 'nodal' });
    expect(nodal.report.massImbalance).toBeGreaterThan(1e-4);
    expect(nodal.report.notices.join()).toMatch(/does not conserve mass/);
  });
});

test('the enrichments make the pressure of second order, and keep the velocity of first', async () => {
  const errors = [];
  for (const n of [8, 16]) {
    const mesh = square(n);
    const options = { velocity: 'enriched', localDegree: 2, localRefine: 1 };
    errors.push(l2Errors(mesh, await solve(caseProblem(mesh, COSINE), options), COSINE));
  }
  expect(errors[0].pressure / errors[1].pressure).toBeGreaterThan(3.7);
  expect(errors[0].velocity / errors[1].velocity).toBeGreaterThan(1.9);
});

test('a weak stabilisation is reported, and other cells are refused', async () => {
  const problem = caseProblem(distortedMesh('triangle', 16, 1), COSINE);
  expect((await solve(problem, { alpha: 1e-4 })).report.notices.join()).toMatch(/raise α/);
  await expect(solve(problemOn(unitMesh('quadrilateral', 4)))).rejects.toThrow(/needs triangles/);
});
