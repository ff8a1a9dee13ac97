import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sessionOn } from '../../scene/testing/scenes.ts';
import type { Scene, SolverSpec } from '../../scene/types.ts';
import { mhm, solveFlow, valueAt } from './testing/scenes.ts';

const SOLVERS: Record<string, SolverSpec> = {
  'Taylor-Hood': {},
  USFEM: { method: 'usfem', options: { degree: 2 } },
  'MHM with USFEM': mhm({ pieces: 4 }),
  'MHM with Taylor-Hood': mhm({ pieces: 4, local: 'taylor-hood' }),
};
const ENDS = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };
const SLIPPERY = { ...ENDS, ymin: { slip: true }, ymax: { slip: true } } as const;
const physics = 'brinkman';

describe.each(Object.entries(SOLVERS))('%s', (_, solver) => {
  test('meets the exact flow through a porous channel', async () => {
    const { summary } = await solveFlow({
      physics,
      solver,
      mesh: { grid: [8, 16] },
      permeability: 0.01,
      coefficients: { viscosity: 2 },
      conditions: ENDS,
    });
    expect(summary.totals.inflow / (0.005 * (1 - 0.2 * Math.tanh(5)))).toBeCloseTo(1, 3);
  });

  test('tends to Stokes flow as 1/K, until round-off', async () => {
    const scene = {
      solver,
      mesh: { grid: [8, 8] },
      conditions: { ymax: { velocity: ['x*(1-x)', 0] } },
    };
    const stokes = (await solveFlow(scene)).summary.totals.dissipation;
    const gaps = [];
    for (const permeability of [1, 1e2, 1e4, 1e16]) {
      const { summary } = await solveFlow({ ...scene, physics, permeability });
      expect(summary.converged).toBe(true);
      gaps.push(summary.totals.dissipation / stokes - 1);
    }
    expect(gaps[0] / gaps[1]).toBeCloseTo(100, -1);
    expect(gaps[1] / gaps[2]).toBeCloseTo(100, 0);
    expect(Math.abs(gaps[3])).toBeLessThan(1e-11);
  });

  test('tends to Darcy flow in tight rock', async () => {
    const rock = (scale: number): Pick<Scene, 'mesh' | 'permeability'> => ({
      mesh: { grid: [12, 12] },
      permeability: { principal: [`${scale}*exp(2*x*y)`, scale / 2], angle: 30 },
    });
    const darcy = await sessionOn().solve({
      version: 1,
      ...rock(1),
      boundary: ENDS,
      solver: { method: 'rt2' },
    });
    const gaps = [];
    for (const scale of [1, 1e-2, 1e-18]) {
      const { summary } = await solveFlow({
        physics,
        solver,
        ...rock(scale),
        conditions: SLIPPERY,
      });
      expect(summary.converged).toBe(true);
      gaps.push(Math.abs(summary.totals.inflow / scale / darcy.summary.inflow - 1));
    }
    expect(gaps[1]).toBeLessThan(gaps[0]);
    expect(gaps[2]).toBeLessThan(2e-3);
  });

  test('carries the flow of a painted channel by the cubic law', async () => {
    const errors = [];
    for (const rows of [16, 32]) {
      const result = await solveFlow({
        physics,
        solver,
        mesh: { grid: [rows / 4, rows], size: [0.25, 1] },
        permeability: 1e-9,
        strokes: [
          {
            points: [
              [-1, 0.5],
              [2, 0.5],
            ],
            radius: 0.125,
            value: 1e9,
          },
        ],
        conditions: ENDS,
      });
      expect(result.summary.converged).toBe(true);
      expect(valueAt(result, 'pressure', [0.075, 0.51])[0]).toBeCloseTo(0.7, 1);
      errors.push(Math.abs(result.summary.totals.inflow / (0.25 ** 2 / 12) - 1));
    }
    // Stabilisation softens the rock beside the channel, over a share of one cell.
    const softened = [solver.method, solver.options?.local].includes('usfem');
    expect(errors[1]).toBeLessThan(softened ? Math.min(0.05, 0.55 * errors[0]) : 0.005);
  });
});

const data = process.env.DARCYLAB_DATA;

describe.skipIf(!data)('public data', () => {
  const read = (name: string) => new Uint8Array(readFileSync(join(data!, 'data', name)));

  test('on layer 36 of SPE10 the flow lies between two bounds on Darcy’s', async () => {
    const files = { 'layer.csv.gz': read('spe10/model2_layer36.csv.gz') };
    // A millidarcy is 1.06e-14 square feet.
    const permeability = { file: 'layer.csv.gz', scale: 1.06e-14 };
    const mesh = { grid: [60, 220], size: [1200, 2200] };
    const darcy = async (solver: SolverSpec) =>
      (await sessionOn(files).solve({ version: 1, mesh, permeability, boundary: ENDS, solver }))
        .summary.flow.xmax;
    const [low, high] = [
      await darcy({ method: 'rt1' }),
      await darcy({ method: 'conforming', options: { degree: 2 } }),
    ];
    for (const solver of [{}, mhm({ boxes: 22, pieces: 5, local: 'taylor-hood' })]) {
      const { summary } = await solveFlow(
        { physics, mesh, permeability, solver, conditions: SLIPPERY },
        files,
      );
      expect(summary.converged).toBe(true);
      expect(summary.boundaries.xmax).toBeGreaterThan(low);
      expect(summary.boundaries.xmax).toBeLessThan(high);
    }
  }, 300_000);

  test('every method takes an imported mesh round a cylinder', async () => {
    const files = { 'cylinder.msh': read('meshes/skfem_cylinder_stokes.msh') };
    const scene = {
      mesh: { file: 'cylinder.msh' },
      conditions: {
        ymin: { flux: -1 },
        ymax: { pressure: 0 },
        xmin: { slip: true },
        xmax: { slip: true },
      },
    } as const;
    const { totals } = (await solveFlow(scene, files)).summary;
    for (const solver of [
      { method: 'usfem' },
      { method: 'local-projection' },
      mhm({ boxes: 6, pieces: 2 }),
    ]) {
      const { summary } = await solveFlow({ ...scene, solver }, files);
      expect((summary.boundaries.ymax as number) / totals.inflow).toBeCloseTo(1, 9);
      expect(summary.totals.dissipation / totals.dissipation).toBeCloseTo(1, 1);
    }
  });
});
