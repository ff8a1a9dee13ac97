import type { Pacer } from '../../core/pacer.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { flowErrors } from '../../methods/stokes/errors.ts';
import { adaptiveSteps, cellLayout, type Step } from '../../methods/stokes/mhm/adaptivity.ts';
import { estimateError } from '../../methods/stokes/mhm/estimator.ts';
import { type Layout, pieceMembers, type Spaces } from '../../methods/stokes/mhm/layout.ts';
import { multiscaleFlow } from '../../methods/stokes/mhm/multiscale.ts';
import { singleMeshFlow } from '../../methods/stokes/single-mesh/solve.ts';
import { onSimplices } from '../../methods/stokes/subdivision.ts';
import { continuousUnknowns } from '../../methods/stokes/unknowns.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, between, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { SHARP_CUBIC, triangleLayout } from './layouts.ts';
import {
  multiplierCount,
  type Reservoir,
  reservoirLayout,
  reservoirScene,
  rootMeanSquareGap,
  sampled,
} from './reservoir.ts';
import { problemOf, vortex, vortexScene } from './vortex.ts';

/** The paper does not give m_k. This value meets its tables. */
const CUBIC: Spaces = {
  degree: 3,
  stabilisation: 0.0134 / SHARP_CUBIC,
  traceDegree: 1,
  continuous: false,
};
const QUADRATIC: Spaces = { ...CUBIC, degree: 2, traceDegree: 0 };
const THRESHOLD = 0.5;

/** Tables 1 to 4, by l: the error, "η₁" and η₂ for H = 1/4, 1/8 and, with one element, 1/16. */
// prettier-ignore
const TABLES = [
  [[4.762, 3.503, 2.151, 2.339, 2.001, 1.040, 1.148, 1.064, 5.189e-1],
   [3.516e-1, 2.000e-1, 1.818, 8.642e-2, 5.168e-2, 4.640e-1, 2.144e-2, 1.335e-2, 1.135e-1],
   [6.947e-2, 1.437e-2, 1.276, 8.663e-3, 1.780e-3, 1.557e-1, 1.079e-3, 2.254e-4, 1.925e-2]],
  [[4.764, 2.477, 2.034e-1, 2.340, 1.415, 3.354e-2],
   [3.564e-1, 1.487e-1, 1.589e-1, 8.783e-2, 3.854e-2, 1.321e-2],
   [3.250e-2, 9.136e-3, 4.013e-2, 3.701e-3, 1.171e-3, 1.407e-3]],
  [[279.3, 182.8, 3.267, 150.5, 109.7, 1.634, 77.48, 59.18, 8.170e-1],
   [13.50, 6.936, 2.106, 3.388, 1.746, 5.313e-1, 8.483e-1, 4.378e-1, 1.333e-1],
   [6.190e-2, 1.016e-2, 2.776e-2, 7.709e-3, 1.259e-3, 3.255e-3, 9.593e-4, 1.594e-4, 3.981e-4]],
  [[279.5, 182.6, 4.074e-1, 150.6, 109.6, 6.476e-2],
   [13.08, 7.526, 2.941e-1, 3.288, 1.895, 2.404e-2],
   [2.663e-2, 9.136e-3, 1.090e-3, 3.147e-3, 1.171e-3, 3.866e-5]],
];

export async function* estimatorRows({ pacer, full }: StudyContext): AsyncIterable<StudyRow> {
  for (const table of [1, 2, 3, 4]) {
    const sizes = [4, 8, 16].slice(0, (table % 2 === 1 ? 2 : 1) + Number(full));
    for (const l of full || table === 1 ? [0, 1, 2] : [table === 3 ? 1 : 2])
      yield* tableRows(table, l, sizes, pacer);
  }
  for (const drag of full ? [0, 1e4] : [0]) yield* cavity(drag, full ? 15 : 8, pacer);
  if (full) yield* reservoir(pacer);
}

async function* tableRows(
  table: number,
  l: number,
  sizes: readonly number[],
  pacer: Pacer,
): AsyncIterable<StudyRow> {
  const viscosity = table < 3 ? 1 : 0.01;
  const single = table % 2 === 1;
  const spaces = { ...CUBIC, traceDegree: l };
  const labels = ['error', 'η₁ as printed', 'η₂'];
  const results: number[][] = [];
  for (const [level, n] of sizes.entries()) {
    const problem = await problemOf(vortexScene(n, { viscosity }));
    const solved = await multiscaleFlow(
      triangleLayout(problem, single ? 1 : n, 1, spaces),
      spaces,
      { pacer },
    );
    const { jumps, local, total } = estimateError(solved);
    const error = flowErrors(solved.flow, vortex(), viscosity).total;
    results.push([error, (table === 1 ? Math.SQRT2 : 1) * jumps, local, total / error]);
    for (const [k, label] of labels.entries()) {
      const [quantity, computed] = [
        `Table ${table}, l = ${l}, H = 1/${n}: ${label}`,
        results[level][k],
      ];
      const expected = TABLES[table - 1][l][3 * level + k];
      const share = k < 2 ? 0.005 : table > 2 ? 0.01 : 0.05;
      const row = within(quantity, computed, expected, share, 'published');
      yield table === 1 && l === 1 ? plotted(row, 'smooth', label, n) : row;
    }
  }
  if (results.length < 2) return;
  const [before, last] = results.slice(-2);
  const name = `Table ${table}, l = ${l}`;
  for (const [k, label] of labels.entries()) {
    const [quantity, slope] = [`${name}: last order of ${label}`, Math.log2(before[k] / last[k])];
    // At H = 1/8 the published orders have not settled, and are met as published.
    const printed = Math.log2(TABLES[table - 1][l][k] / TABLES[table - 1][l][3 + k]);
    yield near(
      quantity,
      slope,
      results.length > 2 ? l + 1 : printed,
      k === 2 && !single ? 0.3 : 0.15,
      'published',
    );
  }
  if (single)
    yield between(
      `${name}: last effectivity over the one before`,
      last[3] / before[3],
      0.85,
      1.15,
      'published',
    );
}

export function cavityScene(n: number, drag = 0): Scene {
  return {
    version: 1,
    title: 'The lid-driven cavity',
    physics: drag ? 'brinkman' : 'stokes',
    mesh: { grid: [n, n], diagonal: 'crisscross' },
    permeability: drag ? 1 / drag : 1,
    conditions: { ymax: { velocity: [1, 0] } },
  };
}

async function takeSteps(
  steps: AsyncIterable<Step>,
  done: (step: Step, taken: number) => boolean,
): Promise<Step[]> {
  const taken: Step[] = [];
  for await (const step of steps) if (done(step, taken.push(step) - 1)) break;
  return taken;
}

/** The centres of the shortest pieces. */
function shortestPieces(layout: Layout): Float64Array[] {
  const { mesh, faces } = layout.partition;
  const pieces = faces.flatMap(({ microFaces, measure }, face) =>
    pieceMembers(layout, face).map((members, piece) => {
      const own = layout.pieces[face];
      const centre = new Float64Array(3);
      faceCentre(mesh, microFaces[members[0]], centre);
      return {
        centre,
        length: 'breaks' in own ? measure * (own.breaks[piece + 1] - own.breaks[piece]) : measure,
      };
    }),
  );
  const least = pieces.reduce((low, { length }) => Math.min(low, length), Infinity);
  return pieces.filter(({ length }) => length < 1.01 * least).map(({ centre }) => centre);
}

async function* cavity(drag: number, count: number, pacer: Pacer): AsyncIterable<StudyRow> {
  const name = `${drag ? 'Brinkman' : 'Stokes'} cavity (stand-in)`;
  const start = cellLayout(onSimplices(await problemOf(cavityScene(4, drag))), QUADRATIC);
  // Brinkman's boundary layer is 1/100 thick.
  const fine = await problemOf({
    ...cavityScene(1, drag),
    mesh: drag ? { grid: [64, 64], grading: [1, 1 / 30] } : { grid: [40, 40] },
  });
  const taylorHood = continuousUnknowns(fine.mesh, { degree: 2, stabilisation: 0 });
  const reference = sampled(
    (await singleMeshFlow(fine, taylorHood, 0, pacer)).flow,
    40,
    200,
  ).velocity;
  const gapOf = ({ solved }: Step): number =>
    rootMeanSquareGap(sampled(solved.flow, 40, 200).velocity, reference);

  const runs: Step[][] = [];
  for (const by of ['cells', 'faces'] as const) {
    const steps = await takeSteps(
      adaptiveSteps(start, QUADRATIC, { by, threshold: THRESHOLD }, { pacer }),
      (_, taken) => taken === count,
    );
    runs.push(steps);
    for (const [taken, { solved, estimate }] of steps.entries()) {
      yield plotted(
        shown(`${name}, by ${by}, step ${taken}: estimate`, estimate.total),
        'cavity',
        `${name} by ${by}`,
        solved.unknowns,
      );
    }
    const distances = shortestPieces(steps[count].solved.layout).map(([x, y]) =>
      drag ? 1 - y : Math.hypot(Math.min(x, 1 - x), 1 - y),
    );
    yield atMost(
      `${name}, by ${by}: distance of the shortest pieces from the lid${drag ? '' : '’s corners'}`,
      Math.max(...distances),
      0.05,
      'published',
    );
    yield shown(`${name}, by ${by}: last unknowns`, steps[count].solved.unknowns);
    yield atMost(
      `${name}, by ${by}: last velocity gap`,
      gapOf(steps[count]),
      gapOf(steps[0]),
      'recomputed',
    );
  }

  const [byCells, byFaces] = runs;
  const last = byFaces[count].solved;
  yield near(`${name}, by faces: macro cells`, last.layout.partition.cells.length, 64, 0, 'exact');
  const goal = Math.max(gapOf(byCells[count]), gapOf(byFaces[count]));
  const [cells, faces] = runs.map(
    (steps) => steps.find((step) => gapOf(step) <= goal)?.solved.unknowns ?? NaN,
  );
  yield atMost(
    `${name}: unknowns by faces for a gap that both reach, against those by cells`,
    faces,
    cells,
    'published',
  );
  yield atMost(
    `${name}, by faces: local problems solved in the last step`,
    last.solution.solved,
    63,
    'published',
  );
  const afresh = (await multiscaleFlow(last.layout, QUADRATIC, { pacer })).flow.values;
  const change = maxAbs(afresh.map((value, k) => value - last.flow.values[k])) / maxAbs(afresh);
  yield atMost(`${name}: reused local problems against a fresh solve`, change, 1e-10, 'exact');
}

export const ADAPTED_RESERVOIR: Reservoir = {
  squares: [6, 11],
  side: 200,
  cuts: 5,
  diagonal: 'crisscross',
};

async function* reservoir(pacer: Pacer): AsyncIterable<StudyRow> {
  const name = 'Reservoir (stand-in rock)';
  const problem = await problemOf(reservoirScene(ADAPTED_RESERVOIR));
  const start = reservoirLayout(problem, ADAPTED_RESERVOIR, 1, CUBIC);
  yield near(`${name}: multipliers at the start`, multiplierCount(start), 1652, 0, 'published');
  const reference = await singleMeshFlow(
    problem,
    continuousUnknowns(problem.mesh, CUBIC),
    CUBIC.stabilisation,
    pacer,
  );
  const wanted = sampled(reference.flow, 60, 110).pressure;
  const gaps: number[] = [];
  for await (const { solved } of adaptiveSteps(
    start,
    CUBIC,
    { by: 'faces', threshold: 0.1 },
    { pacer },
  )) {
    const count = multiplierCount(solved.layout);
    if (count > 7800) break;
    gaps.push(rootMeanSquareGap(sampled(solved.flow, 60, 110).pressure, wanted));
    yield plotted(
      shown(
        `${name}, step ${gaps.length - 1}, ${count} multipliers: pressure gap`,
        gaps[gaps.length - 1],
      ),
      'reservoir',
      'By faces',
      count,
    );
    // The paper's intermediate mesh. Beyond it the sub-meshes grow too large for a quick study.
    if (count >= 3352) break;
  }
  yield atLeast(
    `${name}: first gap over the last`,
    gaps[0] / gaps[gaps.length - 1],
    2,
    'published',
  );
}
