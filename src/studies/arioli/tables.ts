// The paper's tables, on the stand-in. Only ranges and trends can be judged; the paper's own
// figures are shown beside ours.
import { assembleMixed, type MixedSystem } from '../../methods/dual-graph/mixed-system.ts';
import { factorSaddlePoint } from '../../methods/saddle-point/solve.ts';
import type { FlowFields } from '../../problem/types.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atLeast, atMost, between, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import {
  basisOn,
  DELAY,
  difference,
  energy,
  PAPER_TREES,
  PRECONDITIONER_NAMES,
  type PreconditionerName,
  relativeDistance,
  startIteration,
  TREE_NAMES,
  type TreeName,
} from './comparison.ts';
import type { Medium, StandIn } from './stand-in.ts';

interface Published {
  /** Tables 2 to 6, by preconditioner. */
  readonly iterations: Record<TreeName, readonly number[]>;
  /** Table 7: u in the M-norm, u and p in the 2-norm. */
  readonly errors: readonly number[];
  /** Tables 2 and 3: megabytes for MA47. */
  readonly storage: number;
}

const PUBLISHED: Record<1 | 2, Record<Medium, Published>> = {
  1: {
    random: {
      iterations: { SPT: [42, 16, 13], MCT: [30, 16, 14] },
      errors: [0.01853, 0.01313, 0.00235],
      storage: 9.03,
    },
    isles: {
      iterations: { SPT: [90, 69, 53], MCT: [94, 93, 68] },
      errors: [0.03, 0.02869, 0.00669],
      storage: 6.09,
    },
  },
  2: {
    random: {
      iterations: { SPT: [174], MCT: [175] },
      errors: [0.01775, 0.01152, 0.00145],
      storage: 129.72,
    },
    isles: {
      iterations: { SPT: [345], MCT: [377] },
      errors: [0.02025, 0.01964, 0.00322],
      storage: 82.08,
    },
  },
};

/** What an independent computation on such stand-ins leads one to expect on mesh 1. */
const ITERATION_RANGES: Record<Medium, readonly [number, number]> = {
  random: [10, 60],
  isles: [60, 130],
};

interface TimedRun {
  readonly steps: number;
  readonly fields: FlowFields;
  readonly setUp: number;
  readonly iterating: number;
}

const secondsSince = (started: number): number => (performance.now() - started) / 1000;

async function timedRun(
  system: MixedSystem,
  tree: TreeName,
  preconditioner: PreconditionerName,
  eta: number,
  { pacer }: StudyContext,
): Promise<TimedRun> {
  const started = performance.now();
  const iteration = await startIteration(basisOn(system, tree), preconditioner, pacer);
  const setUp = secondsSince(started);
  while (!iteration.meetsEnergyRule(eta, DELAY) && iteration.step()) await pacer.checkpoint();
  iteration.measure();
  const iterating = secondsSince(started) - setUp;
  return { steps: iteration.steps, fields: iteration.fields(), setUp, iterating };
}

export async function* tableRows(
  number: 1 | 2,
  standIn: StandIn,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  const { mesh, h } = standIn;
  const systems = {
    random: assembleMixed(standIn.problem('random')),
    isles: assembleMixed(standIn.problem('isles')),
  };
  const entries = systems.isles.resistance.values.length;
  yield shown(`mesh ${number}: triangles`, mesh.cellCount, [15472, 155746][number - 1]);
  yield shown(`mesh ${number}: longest edge h`, h, [0.02159, 0.00687][number - 1]);
  yield near(
    `mesh ${number}: entries of M, edges + 6 triangles`,
    entries,
    mesh.faceCount + 6 * mesh.cellCount,
    0,
    'exact',
  );
  for (const medium of ['random', 'isles'] as const) {
    for await (const row of mediumRows(number, medium, systems[medium], h, context)) {
      yield { ...row, quantity: `mesh ${number}, ${medium}, ${row.quantity}` };
    }
  }
}

async function* mediumRows(
  number: 1 | 2,
  medium: Medium,
  system: MixedSystem,
  h: number,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  const published = PUBLISHED[number][medium];
  const started = performance.now();
  const { bytes } = await factorSaddlePoint(system, context.pacer);
  yield shown('direct: seconds to factor', secondsSince(started));
  yield shown('direct: megabytes of factors', bytes / 1e6, published.storage);
  const direct = await solveForStudy(system.problem, { method: 'saddle-point' }, context);

  const steps: Record<TreeName, number[]> = { SPT: [], MCT: [] };
  for (const tree of TREE_NAMES) {
    for (const [k, inPaper] of published.iterations[tree].entries()) {
      const name = `${tree}, ${PRECONDITIONER_NAMES[k]}`;
      const run = await timedRun(system, tree, PRECONDITIONER_NAMES[k], h, context);
      steps[tree].push(run.steps);
      const count = shown(`${name}: iterations`, run.steps, inPaper);
      yield number === 1 ? plotted(count, medium, tree, k + 1) : count;
      yield shown(`${name}: seconds to set up`, run.setUp);
      yield shown(`${name}: seconds to iterate`, run.iterating);
      if (k > 0) continue;

      const { flux, pressure } = run.fields;
      const errors = {
        'u in the M-norm': Math.sqrt(
          energy(system, difference(flux, direct.flux)) / energy(system, direct.flux),
        ),
        'u in the 2-norm': relativeDistance(flux, direct.flux),
        'p in the 2-norm': relativeDistance(pressure, direct.pressure),
      };
      for (const [j, [what, error]] of Object.entries(errors).entries()) {
        yield shown(
          `${name}: error of ${what}`,
          error,
          tree === 'SPT' ? published.errors[j] : undefined,
        );
      }
      if (number === 2) continue;
      yield between(
        `${name}: iterations in range`,
        run.steps,
        ...ITERATION_RANGES[medium],
        'recomputed',
      );
      yield atMost(`${name}: error of u over h`, errors['u in the M-norm'] / h, 3, 'recomputed');
      if (tree === 'SPT')
        yield atMost(`${name}: error of p`, errors['p in the 2-norm'], 0.01, 'recomputed');
    }
  }
  if (number === 1) yield* trendRows(medium, steps);
}

function* trendRows(medium: Medium, steps: Record<TreeName, number[]>): Iterable<StudyRow> {
  if (medium === 'random') {
    yield atMost(
      'diag(M22): iterations, MCT over SPT',
      steps.MCT[0] / steps.SPT[0],
      1,
      'published',
    );
    yield atLeast('SPT: iterations that Jacobi saves', steps.SPT[0] - steps.SPT[1], 1, 'published');
  }
  for (const tree of TREE_NAMES) {
    const [, jacobi, block] = steps[tree];
    yield atMost(`${tree}: iterations, block Jacobi over Jacobi`, block / jacobi, 1.1, 'published');
  }
}

/** In the paper, iterations on the isles grow 3.8 and 4.0 times as h shrinks 3.1 times. */
export async function* growthRows(
  coarse: StandIn,
  fine: StandIn,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  for (const tree of TREE_NAMES) {
    const count = async ({ problem, h }: StandIn): Promise<number> => {
      const options = { tree: PAPER_TREES[tree], eta: h, delay: DELAY };
      const { report } = await solveForStudy(
        problem('isles'),
        { method: 'null-space', options },
        context,
      );
      return report.iterations;
    };
    const sizes = `${coarse.mesh.cellCount} to ${fine.mesh.cellCount} triangles`;
    yield between(
      `isles, ${tree}: growth of iterations from ${sizes}`,
      (await count(fine)) / (await count(coarse)),
      2.5,
      5,
      'published',
    );
  }
}
