// The lid-driven cavity, adapted by cells and by faces. The paper gives no mesh, so this is a stand-in.
import type { Pacer } from '../../core/pacer.ts';
import { relativeGap } from '../../linalg/vector.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { adaptiveSteps, cellLayout, type Step } from '../../methods/stokes/mhm/adaptivity.ts';
import { type Layout, pieceMembers, type Spaces } from '../../methods/stokes/mhm/layout.ts';
import { multiscaleFlow } from '../../methods/stokes/mhm/multiscale.ts';
import { singleMeshFlow } from '../../methods/stokes/single-mesh/solve.ts';
import { onSimplices } from '../../methods/stokes/subdivision.ts';
import { continuousUnknowns } from '../../methods/stokes/unknowns.ts';
import type { Scene } from '../../scene/types.ts';
import { atMost, near, plotted, shown } from '../rows.ts';
import type { StudyRow } from '../types.ts';
import { rootMeanSquareGap, sampled } from './reservoir.ts';
import { problemOf } from './vortex.ts';

const QUADRATIC: Spaces = { degree: 2, stabilisation: 4, traceDegree: 0, continuous: false };
const THRESHOLD = 0.5;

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

export async function* cavityRows(
  drag: number,
  count: number,
  pacer: Pacer,
): AsyncIterable<StudyRow> {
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
  const change = relativeGap(last.flow.values, afresh);
  yield atMost(`${name}: reused local problems against a fresh solve`, change, 1e-10, 'exact');
}
