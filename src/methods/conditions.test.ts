import { describe, expect, test } from 'vitest';
import { InputError } from '../core/errors.ts';
import { extent, maxAbs } from '../linalg/vector.ts';
import { CELL_NAMES, leftToRight, problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import { solveProblem } from './solve-problem.ts';
import { meshWithout } from './testing/problems.ts';

const ROUTES = [
  ...CELL_NAMES.map((cell) => ({ cell, method: 'hybrid' })),
  ...CELL_NAMES.slice(0, 2).map((cell) => ({ cell, method: 'stream-function' })),
];
const onLeft = (x: number) => x < 1e-12;
const onRight = (x: number) => x > 1 - 1e-12;

describe.each(ROUTES)('$method on $cell cells', ({ cell, method }) => {
  const mesh = unitMesh(cell, 4);
  const solve = async (data: Parameters<typeof problemOn>[1]) => {
    const solution = await solveProblem(problemOn(mesh, data), { method, tolerance: 1e-12 });
    expect(solution.report.status).toBe('converged');
    return solution;
  };
  const expectPressure = (pressure: Float64Array, exact: (x: number) => number) =>
    pressure.forEach((value, c) => expect(value).toBeCloseTo(exact(mesh.cellCentroids[3 * c]), 10));

  test('layers in series give the harmonic mean', async () => {
    const { report } = await solve({ permeability: (x) => (x < 0.5 ? 1 : 0.25) });
    expect(report.flow.xmax).toBeCloseTo(0.4, 11);
  });

  test('a Robin boundary is a resistance in series', async () => {
    const { report, pressure } = await solve({
      permeability: () => 2,
      boundary: (x) =>
        onRight(x) ? { pressure: 1, conductance: 4 } : onLeft(x) ? { pressure: 4 } : undefined,
    });
    expect(report.flow.xmax).toBeCloseTo(3 / (1 / 2 + 1 / 4), 10);
    expectPressure(pressure, (x) => 4 - 2 * x);
  });

  test('a negative boundary flux flows in', async () => {
    const { report, pressure } = await solve({
      boundary: (x) => (onLeft(x) ? { flux: -3 } : onRight(x) ? { pressure: 0 } : undefined),
    });
    expect(report.inflow).toBeCloseTo(3, 11);
    expectPressure(pressure, (x) => 3 - 3 * x);
  });

  test('gravity drives a flow between equal pressures', async () => {
    const { report, pressure } = await solve({
      gravity: [5, 0, 0],
      boundary: (x) => (onLeft(x) || onRight(x) ? { pressure: 2 } : undefined),
    });
    expect(report.flow.xmax).toBeCloseTo(5, 10);
    expectPressure(pressure, () => 2);
  });

  test('water at rest is hydrostatic in any rock', async () => {
    const { flux, pressure } = await solve({
      gravity: [-9.8, 0, 0],
      permeability: (x, y) => Math.exp(5 * x * y),
      boundary: (x) => ({ pressure: 9.8 * (1 - x) + 3 }),
    });
    expect(maxAbs(flux)).toBe(0);
    expectPressure(pressure, (x) => 3 + 9.8 * (1 - x));
  });

  test('a closed domain with balanced fluxes has mean pressure zero, and says so', async () => {
    const { report, pressure } = await solve({
      boundary: (x) => (onLeft(x) ? { flux: -1 } : onRight(x) ? { flux: 1 } : undefined),
    });
    expectPressure(pressure, (x) => 0.5 - x);
    expect(report.notices.join()).toMatch(/mean pressure there is set to 0/);
  });

  test('a link passes its conductance times the difference in pressure', async () => {
    const links = [
      { cell: 5, conductance: 3, pressure: 7 },
      { cell: 5, conductance: 1, pressure: -2 },
      { cell: 9, conductance: 0.5, pressure: 0 },
    ];
    const { report, pressure, linkOutflow } = await solve({ links, source: () => 2 });
    links.forEach((link, k) => {
      expect(linkOutflow[k]).toBeCloseTo(
        link.conductance * (pressure[link.cell] - link.pressure),
        9,
      );
    });
    expect(report.inflow).toBeCloseTo(report.outflow, 11);
  });
});

describe('solvability, component by component', () => {
  const split = meshWithout(unitMesh('quadrilateral', 5), (x) => Math.abs(x - 0.5) < 0.1);
  const leftOnly = (x: number) => (onLeft(x) ? { pressure: 1 } : undefined);

  test('unbalanced sources in a closed domain are refused, with the imbalance', async () => {
    const problem = problemOn(unitMesh('triangle', 4), {
      source: () => -2.5,
      boundary: () => undefined,
    });
    await expect(solveProblem(problem)).rejects.toThrow(InputError);
    await expect(solveProblem(problem)).rejects.toThrow(/closed.*unbalanced: a net 2\.5 flows out/);
  });

  test('a source in a sealed part is refused though the rest is open', async () => {
    const problem = problemOn(split, { source: () => 1, boundary: leftOnly });
    await expect(solveProblem(problem)).rejects.toThrow(
      /isolated part of 10 cells.*\(0\.\d+, .*0\.4 flows in/,
    );
  });

  test('two parts do not balance each other', async () => {
    const problem = problemOn(split, {
      source: (x) => (x < 0.5 ? 1 : -1),
      boundary: () => undefined,
    });
    await expect(solveProblem(problem)).rejects.toThrow(/unbalanced/);
  });

  test('parts at different constant pressures converge to no flow', async () => {
    const { report, flux, pressure } = await solveProblem(
      problemOn(split, { boundary: leftToRight }),
    );
    expect(report.status).toBe('converged');
    expect(maxAbs(flux)).toBe(0);
    expect(extent(pressure)).toEqual({ min: 0, max: 1 });
  });
});
