import { energyError } from '../../analysis/energy-error.ts';
import type { OptionValues } from '../../core/options.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import type { SkeletonOutline } from '../../problem/skeleton.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { SceneSession } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { dirichletProblem, squares } from '../duran/exact-problems.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { estimated } from './runs.ts';
import { CORNER_PEAK } from './solutions.ts';

type Rows = AsyncIterable<StudyRow>;
/** Global unknowns, and an error or an estimate. */
type Curve = readonly (readonly [number, number])[];

/** The value of a rising curve at so many unknowns, with both axes logarithmic. */
function valueAt(curve: Curve, unknowns: number): number {
  const after = curve.findIndex(([count], k) => k > 0 && count >= unknowns);
  if (after < 0) return NaN;
  const [[n0, e0], [n1, e1]] = curve.slice(after - 1);
  return e0 * (e1 / e0) ** (Math.log(unknowns / n0) / Math.log(n1 / n0));
}

/** At the unknowns of each adaptive step that the uniform curve spans, the ratio of the two. */
export function gains(adaptive: Curve, uniform: Curve): number[] {
  const [first, last] = [uniform[0][0], uniform[uniform.length - 1][0]];
  return adaptive
    .filter(([unknowns]) => unknowns > first && unknowns < last)
    .map(([unknowns, value]) => value / valueAt(uniform, unknowns));
}

/** Each step in turn, as a user takes them: with one memory. */
async function* stepsOf(
  problem: Problem,
  method: string,
  options: OptionValues,
  count: number,
  { signal }: StudyContext,
): AsyncIterable<Solution> {
  const memory = new Map<string, unknown>();
  for (let steps = 0; steps <= count; steps++) {
    const settings = { method, options: { workers: 0, ...options, steps } };
    const solution = await solveProblem(problem, settings, { signal, memory });
    if (solution.report.adaptation?.length !== steps + 1) return;
    yield solution;
  }
}

/** The share of the inner pieces whose middle has both coordinates above `from`. */
function shareBeyond(outline: SkeletonOutline, from: number): number {
  const { faceCells, pieceStart, facetStart, cornerStart, corners } = outline;
  let [inner, beyond] = [0, 0];
  for (let face = 0; 2 * face < faceCells.length; face++) {
    if (faceCells[2 * face + 1] < 0) continue;
    for (let piece = pieceStart[face]; piece < pieceStart[face + 1]; piece++, inner++) {
      const [tail, head] = [
        3 * cornerStart[facetStart[piece]],
        3 * cornerStart[facetStart[piece + 1]] - 3,
      ];
      beyond += Number([0, 1].every((i) => corners[tail + i] + corners[head + i] > 2 * from));
    }
  }
  return beyond / inner;
}

export async function* cornerPeak(context: StudyContext): Rows {
  const options = { boxes: 5, interiorDegree: 3 };
  const fixed = await estimated(squares(10), CORNER_PEAK, options, context, { order: 10 });
  yield near('Corner peak, 5 × 5: effectivity', fixed.effectivity, 1.07, 0.01, 'published');
  yield within('Corner peak, 5 × 5: error', fixed.error, 0.2338, 0.01, 'recomputed');
  yield within('Corner peak, 5 × 5: η_P', fixed.darcy, 0.2393, 0.01, 'recomputed');
  yield within('Corner peak, 5 × 5: η_R', fixed.source, 0.0754, 0.01, 'recomputed');

  const coarse = dirichletProblem(squares(3), CORNER_PEAK);
  const fine = dirichletProblem(squares(3 * 16), CORNER_PEAK);
  const curves: Record<string, [number, number][]> = { uniform: [], faces: [], cells: [] };
  const errorRow = (
    series: string,
    step: number,
    { report }: Solution,
    error: number,
  ): StudyRow => {
    curves[series].push([report.unknowns, error]);
    const row = shown(`Corner peak, ${series}, step ${step}: error`, error);
    return plotted(row, 'peak', series, report.unknowns);
  };
  for (let level = 0; level <= (context.full ? 4 : 3); level++) {
    const problem = dirichletProblem(squares(3 << level), CORNER_PEAK);
    const settings = { method: 'mhm-hdiv-cells', options: { workers: 0 } };
    const solution = await solveForStudy(problem, settings, context);
    const error = energyError(problem, solution, CORNER_PEAK, { order: 8 });
    yield errorRow('uniform', level, solution, error);
  }
  for (const series of ['faces', 'cells']) {
    const byFaces = series === 'faces';
    const problem = byFaces ? fine : coarse;
    const own: OptionValues = byFaces ? { boxes: 3 } : {};
    // As in the paper, faces take a step for each level. More would find the corner exhausted.
    const steps = context.full && !byFaces ? 6 : 4;
    let [step, share] = [0, NaN];
    for await (const solution of stepsOf(problem, `mhm-hdiv-${series}`, own, steps, context)) {
      // The cut cells are not the mesh's, so a rule on its own cells needs very many points.
      const order = byFaces ? 4 : Math.min(8 << step, 256);
      yield errorRow(
        series,
        step,
        solution,
        energyError(problem, solution, CORNER_PEAK, { order }),
      );
      if (solution.skeleton) share = shareBeyond(solution.skeleton.outline, 0.66);
      step++;
    }
    yield atLeast(
      `Corner peak, ${series}: share of pieces on the corner’s ninth`,
      share,
      0.3,
      'published',
    );
    const last = gains(curves[series], curves.uniform).at(-1) ?? NaN;
    yield atMost(
      `Corner peak, ${series}: error over the uniform one at equal unknowns`,
      last,
      1,
      'published',
    );
  }
}

/** Stands in for the layer of SPE10: sand channels in mudstone, on 13 × 3 macro cells. */
function channelScene(): Scene {
  const rock = (seed: number, mean: number): Scene['permeability'] => ({
    random: { seed, mean, variance: 1, length: [12, 6], covariance: 'matern' },
  });
  const channels = { seed: 1, count: 2, width: 7, amplitude: 9, wavelength: 90 };
  return {
    version: 1,
    mesh: { grid: [13 * 8, 3 * 8], size: [208, 48], cell: 'quadrilateral' },
    permeability: { channels: { ...channels, inside: rock(2, 1000), outside: rock(3, 1) } },
    boundary: { xmin: { pressure: 0 }, xmax: { pressure: 1 } },
  };
}

/** The estimate against the unknowns, for eight steps of trace adaptivity and for uniform ones. */
export async function skeletonHistories(
  problem: Problem,
  interiorDegree: number,
  context: StudyContext,
): Promise<Record<'adaptive' | 'uniform', Curve>> {
  async function history(threshold: number): Promise<Curve> {
    const options = { boxes: 13, interiorDegree, steps: 8, threshold, workers: 0 };
    const { report } = await solveForStudy(problem, { method: 'mhm-hdiv-faces', options }, context);
    return (report.adaptation ?? []).map(({ unknowns, estimate }) => [unknowns, estimate]);
  }
  return { adaptive: await history(0.2), uniform: await history(0) };
}

export async function* reservoir(context: StudyContext): Rows {
  const session = new SceneSession();
  const { problem } = await session.build(channelScene());
  const curves = await skeletonHistories(problem, 2, context);
  for (const [series, curve] of Object.entries(curves)) {
    for (const [step, [unknowns, estimate]] of curve.entries()) {
      const row = shown(`Reservoir, ${series}, step ${step}: estimate`, estimate);
      yield plotted(row, 'reservoir', series, unknowns);
    }
  }
  const { adaptive, uniform } = curves;
  const fall = adaptive[adaptive.length - 1][1] / adaptive[0][1];
  yield atMost('Reservoir: last estimate over the first', fall, 1, 'published');
  const worst = Math.max(...gains(adaptive, uniform));
  yield atMost(
    'Reservoir: estimate over the uniform one at equal unknowns, at worst',
    worst,
    1,
    'published',
  );
}
