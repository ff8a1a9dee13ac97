import { sheetDistance } from '../../analysis/sheet-distance.ts';
import { DisjointSets } from '../../core/disjoint-sets.ts';
import { fittedSlope } from '../../core/slope.ts';
import { randomSheets } from '../../mesh/sheets/generator.ts';
import { layOut } from '../../mesh/sheets/layout.ts';
import type { Box } from '../../mesh/vectors.ts';
import { summariseSample } from '../../scene/sweep/summaries.ts';
import { atLeast, atMost, plotted, shown } from '../rows.ts';
import { solveTightly } from '../solve-scene.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { balanceRows } from './exact.ts';
import { networkScene, withOptions } from './scenes.ts';

const STEPS = [0.09, 0.08, 0.07, 0.06];
const REFERENCE_STEP = 0.05;

/** The least count at which a seed's disks join the top of the cube to its bottom, if `most` do. */
async function threshold(
  seed: number,
  most: number,
  side: number,
  { pacer }: StudyContext,
): Promise<number> {
  const box: Box = { min: [0, 0, 0], max: [side, side, side] };
  const law = {
    seed,
    count: most,
    box,
    minLength: 1,
    maxLength: 100 * side,
    exponent: 3.5,
    aspect: 1,
  };
  const drawn = randomSheets(law).map((sheet) => ({ ...sheet, cellSize: 1 }));
  const { sheets, intersections } = await layOut(drawn, box, { pacer, notices: [] });
  const sets = new DisjointSets(most + 2);
  const last = sheets.findIndex(({ sides }, sheet) => {
    for (const {
      sheets: [a, b],
    } of intersections)
      if (b === sheet) sets.join(a, b);
    ['zmin', 'zmax'].forEach(
      (name, end) => sides.flat().includes(name) && sets.join(sheet, most + end),
    );
    return sets.find(most) === sets.find(most + 1);
  });
  return last < 0 ? Infinity : last + 1;
}

/** Section 5.3, on the first five seeds that percolate. */
export async function* networkRows(context: StudyContext): AsyncIterable<StudyRow> {
  const coarse = Object.fromEntries(
    Array.from({ length: 60 }, (_, k) => [`fracture ${41 + k}`, 0.16]),
  );
  const changes: number[] = [];
  for (let seed = 1; changes.length < 5; seed++) {
    if ((await threshold(seed, 100, 5, context)) > 100) continue;
    const name = `Seed ${seed}`;
    const scene = networkScene(seed, 100, 5, { cellSize: 0.08 });
    const literal = { rule: 'averaged' };
    const { summary, built } = await solveTightly(withOptions(scene, literal), context);
    const mixed = networkScene(seed, 100, 5, { cellSize: 0.08, cellSizes: coarse });
    const coarsened = (await solveTightly(withOptions(mixed, literal), context)).summary;
    const { intersectionEdges, masterEdges, slaveEdges, innerEdges } = summary.diagnostics;
    yield atMost(
      `${name}: N_Σ less N_m + N_s`,
      intersectionEdges - masterEdges - slaveEdges,
      -1,
      'published',
    );
    yield atMost(
      `${name}: unknowns after coarsening`,
      coarsened.unknowns,
      summary.unknowns - 1,
      'published',
    );
    yield* balanceRows(name, summary);
    yield* balanceRows(`${name}, coarsened`, coarsened);
    changes.push(Math.abs(coarsened.inflow / summary.inflow - 1));
    if (changes.length > 1 && !context.full) continue;

    const connected = built.problem.mesh.regions.filter(({ members }) => members.length > 0);
    yield shown(`${name}: connected fractures`, connected.length, 91);
    yield shown(`${name}: N_in`, innerEdges, 212_721);
    yield shown(`${name}: N_Σ`, intersectionEdges, 8380);
    yield shown(`${name}: K, averaged`, summary.equivalentPermeability ?? NaN, 0.789);
    yield shown(
      `${name}: K, averaged and coarsened`,
      coarsened.equivalentPermeability ?? NaN,
      0.771,
    );
    const repaired = (await solveTightly(scene, context)).summary;
    yield shown(`${name}: K, repaired`, repaired.equivalentPermeability ?? NaN);
    yield* balanceRows(`${name}, repaired`, repaired);
    if (!context.full) continue;
    for (const meshing of ['voxels', 'fitted'] as const) {
      const other = await solveTightly(
        networkScene(seed, 100, 5, { cellSize: 0.08, meshing }),
        context,
      );
      yield shown(
        `${name}: K, conforming (${meshing})`,
        other.summary.equivalentPermeability ?? NaN,
      );
    }
  }
  yield atMost(
    'Median change of K on coarsening',
    summariseSample(changes).quantile(0.5),
    0.1,
    'published',
  );
}

/** Section 5.4. Each network has twice the disks at which it first percolates. */
export async function* convergenceRows(context: StudyContext): AsyncIterable<StudyRow> {
  const networks = context.full ? 25 : 8;
  for (const rule of context.full ? ['averaged', 'repaired'] : ['averaged']) {
    const means = STEPS.map(() => 0);
    for (let seed = 1; seed <= networks; seed++) {
      const count = 2 * (await threshold(seed, 60, 2, context));
      const solve = async (cellSize: number): Promise<Parameters<typeof sheetDistance>[0]> => {
        const scene = withOptions(networkScene(seed, count, 2, { cellSize }), { rule });
        const { built, solution } = await solveTightly(
          { ...scene, solver: { ...scene.solver, tolerance: 1e-8 } },
          context,
        );
        return { mesh: built.problem.mesh, pressure: solution.pressure };
      };
      const reference = await solve(REFERENCE_STEP);
      for (const [k, step] of STEPS.entries())
        means[k] += sheetDistance(await solve(step), reference) / networks;
    }
    const name = `${networks} networks, ${rule}`;
    for (const [k, step] of STEPS.entries()) {
      yield plotted(
        shown(`${name}: mean distance at step ${step}`, means[k]),
        'convergence',
        rule,
        step,
      );
    }
    yield atLeast(`${name}: slope against the step`, fittedSlope(STEPS, means), 0, 'published');
    yield atMost(
      `${name}: distance at 0.06 over that at 0.09`,
      means[3] / means[0],
      1,
      'published',
    );
  }
}
