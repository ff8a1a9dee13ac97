import fc from 'fast-check';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { equalFluxSeeds } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import { rightHandSide } from '../../linalg/network-system.ts';
import { networkToSparse } from '../../linalg/network.ts';
import { forEachEntry } from '../../linalg/sparse-algebra.ts';
import { seamCounts } from '../../mesh/seams.ts';
import { standardForm } from '../../problem/standard-form.ts';
import { sessionOn } from '../../scene/testing/scenes.ts';
import type { Scene } from '../../scene/types.ts';
import { leavesScene, networkScene, withOptions } from '../../studies/pichot/scenes.ts';
import { assembleHybrid, numberFaces } from '../hybrid/system.ts';
import { labelMortars } from './ties.ts';

const solve = (scene: Scene) =>
  sessionOn().solve({ ...scene, solver: { tolerance: 1e-11, ...scene.solver } });

test('the averaging rule gives the flow of the singular system as it is printed', async () => {
  const { built, summary } = await solve(
    withOptions(networkScene(3, 24, 2, { cellSize: 0.9 }), { rule: 'averaged' }),
  );
  const { problem } = standardForm(built.problem);
  const { mesh } = problem;
  const counts = seamCounts(mesh);
  expect(Math.max(...counts.values())).toBeGreaterThan(2);

  // P = diag(I, A_m + A_s C), with a column for each master label.
  const numbering = numberFaces(problem);
  const columns: number[][] = [];
  const addColumn = (entries: [number, number][]) => {
    const column = new Array<number>(numbering.size).fill(0);
    for (const [face, weight] of entries)
      column[numbering.faceUnknowns[face]] += weight / (counts.get(face) ?? 1);
    columns.push(column);
  };
  numbering.faceUnknowns.forEach(
    (row, face) => row >= 0 && !counts.has(face) && addColumn([[face, 1]]),
  );
  for (const { master, slave, projection } of labelMortars(mesh, false)) {
    for (const face of master)
      addColumn([
        [face, 1],
        ...Array.from(slave, (edge, k): [number, number] => [edge, projection[k].get(face) ?? 0]),
      ]);
  }
  expect(columns.length).toBeGreaterThan(summary.unknowns);
  const system = assembleHybrid(problem, numbering);
  const s = Matrix.zeros(numbering.size, numbering.size);
  forEachEntry(networkToSparse(system.matrix), (i, j, value) => s.set(i, j, value));
  const pt = new Matrix(columns);
  const load = pt.mmul(Matrix.columnVector([...rightHandSide(system)]));
  const heads = pt
    .transpose()
    .mmul(pseudoInverse(pt.mmul(s).mmul(pt.transpose()), 1e-14).mmul(load));
  const { rows, conductances, potentials } = system.links;
  const inflow = conductances.reduce(
    (sum, c, k) => sum + (potentials[k] > 0 ? c * (potentials[k] - heads.get(rows[k], 0)) : 0),
    0,
  );
  expect(inflow).toBeGreaterThan(1);
  expect(summary.flow.zmin).toBeCloseTo(inflow, 7);
});

test('any network balances under both rules and both masters', async () => {
  const options = fc.record({
    rule: fc.constantFrom('repaired', 'averaged'),
    master: fc.constantFrom('coarser', 'finer'),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      options,
      fc.constantFrom(0.12, 0.25, 0.7),
      async (seed, chosen, cellSize) => {
        const cellSizes = { 'fracture 1': 0.1, 'fracture 2': 1.5, 'fracture 3': 0.3 };
        const { summary } = await solve(
          withOptions(networkScene(seed, 30, 2, { cellSize, cellSizes }), { ...chosen }),
        );
        expect(summary.status).toBe('converged');
        for (const id of ['netFlux', 'intersectionFlux', 'boundaryDefect', 'innerJump']) {
          expect(Math.abs(summary.diagnostics[id])).toBeLessThanOrEqual(1e-9 * summary.inflow);
        }
        if (chosen.rule === 'repaired') expect(summary.inflow).toBeGreaterThan(0);
      },
    ),
    { seed: 5, numRuns: process.env.DARCYLAB_FULL ? 400 : 20 },
  );
});

test('staircases and voxels approach the fitted mesh', async () => {
  const flow = async (meshing: 'fitted' | 'staircase' | 'voxels', cellSize: number) =>
    (await solve(networkScene(1, 16, 2, { meshing, cellSize }))).summary.inflow;
  const fitted = await flow('fitted', 0.06);
  for (const meshing of ['staircase', 'voxels'] as const) {
    expect(Math.abs((await flow(meshing, 0.06)) / fitted - 1)).toBeLessThan(0.05);
  }
});

const leaves = (...heads: (number | undefined)[]) =>
  leavesScene(
    heads.map((head, k) => ({ length: 1, head, permeability: k + 1, cellSize: 0.1 + 0.03 * k })),
  );

test('the averaging rule names a fracture that it cuts off', async () => {
  const { summary } = await solve(withOptions(leaves(10, 0, undefined), { rule: 'averaged' }));
  expect(summary.notices.join()).toMatch(
    /no water crosses.*arbitrary level: 1 fracture \("leaf 3"\)/,
  );
  expect((await solve(leaves(10, 0, undefined))).summary.inflow).toBeCloseTo(10 / 1.5, 9);
});

test('the pairwise rule refuses a shared edge, and other methods a mortar mesh', async () => {
  await expect(solve(withOptions(leaves(1, 0, 0), { rule: 'pairwise' }))).rejects.toThrow(
    /lies on 2 intersections/,
  );
  await expect(solve({ ...leaves(1, 0), solver: { method: 'hybrid' } })).rejects.toThrow(
    /only "mortar" joins them/,
  );
});

test('particles cross a mortar in the shares of the flow', async () => {
  const { built, solution } = await solve(leaves(1, 0, 0));
  const flow = { problem: built.problem, fields: solution };
  const tracer = new Tracer(flow);
  const outlet = built.problem.namedBoundaries.find(({ name }) => name === 'end 3')?.members;
  const lines = equalFluxSeeds(flow, 2000).map((seed) => tracer.trace(seed));
  expect(new Set(lines.map(({ ending }) => ending))).toEqual(new Set(['boundary']));
  // Four standard deviations.
  expect(
    Math.abs(lines.filter(({ endFace }) => outlet?.includes(endFace)).length / 2000 - 0.6),
  ).toBeLessThan(0.044);
});
