import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { energyError } from '../../analysis/energy-error.ts';
import { Pacer } from '../../core/pacer.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import { SceneSession } from '../../scene/session.ts';
import { gains, skeletonHistories } from '../batistela/adaptivity.ts';
import { planeProblem } from '../plane-problem.ts';
import { conservation } from './conservation.ts';
import { NO_FLOW } from './identities.ts';

const { DARCYLAB_DATA = '', DARCYLAB_FULL } = process.env;

async function layer(number) {
  const session = new SceneSession((file) => readFile(join(DARCYLAB_DATA, 'data/spe10', file)));
  const { problem } = await session.build({
    version: 1,
    mesh: { grid: [60, 220], size: [1200, 2200], cell: 'quadrilateral' },
    permeability: { file: `model2_layer${number}.csv.gz` },
    boundary: { ymin: { pressure: 1 }, ymax: { pressure: 0 } },
  });
  return problem;
}

describe.skipIf(!DARCYLAB_DATA)('MHM-H(div) on SPE10', () => {
  const options = { macroCells: 'boxes', boxes: 11, degree: 1, interiorDegree: 1 };

  test.each(['01', '36', '85'])(
    'conserves mass on every micro cell of layer %s',
    async (number) => {
      const { balance, jump } = await conservation(await layer(number), options);
      expect(balance).toBeLessThan(1e-10);
      expect(jump).toBeLessThan(1e-10);
    },
  );

  test.each(['01', '36', '85'])('falls to the fine solution of layer %s', async (number) => {
    const problem = await layer(number);
    const solver = { method: 'rt1', tolerance: 1e-12, options: { preconditioner: 'direct' } };
    const fine = await solveProblem(problem, solver);
    const size = energyError(problem, fine, NO_FLOW, { order: 3 });
    let previous = Infinity;
    for (const pieces of [1, 2, 4, 8, 20]) {
      const settings = { method: 'mhm-hdiv', options: { ...options, pieces } };
      const solution = await solveProblem(problem, settings);
      expect(solution.report.status).toBe('converged');
      const error = energyError(problem, solution, fine, { order: 3 }) / size;
      expect(error).toBeLessThan(previous);
      previous = error;
    }
    expect(previous).toBeLessThan(1e-9);
  });

  test.skipIf(!DARCYLAB_FULL)('adaptive faces beat uniform ones on layer 36', async () => {
    const { values, components } = (await layer('36')).permeability;
    const mesh = buildMesh(gridSource({ cell: 'quadrilateral', grid: [208, 48], size: [208, 48] }));
    const problem = planeProblem(mesh, {
      permeability: (x, y) => values[components * (60 * Math.floor(x) + Math.floor(y))],
      pressure: (x) => (x === 0 || x === 208 ? x / 208 : undefined),
    });
    const context = { full: true, pacer: new Pacer() };
    const { adaptive, uniform } = await skeletonHistories(problem, 4, context);
    expect(adaptive.at(-1)[1]).toBeLessThan(adaptive[0][1]);
    expect(gains(adaptive, uniform).at(-1)).toBeLessThan(1);
  });
});
