import { extent } from '../../linalg/vector.ts';
import { hydrostatic } from '../../problem/potential.ts';
import { standardForm } from '../../problem/standard-form.ts';
import type { Evolution, StepProblem } from '../../problem/time.ts';
import type { Problem } from '../../problem/types.ts';
import { nextBounds, withFixedPressures } from './bounds.ts';

/** The first step in standard form, and the level that is taken off every potential of the run. */
export function firstStep(
  problem: Problem,
  { capacities, initial, end, steps }: Evolution,
): { first: StepProblem; datum: number } {
  const { cellCentroids } = problem.mesh;
  const potentials = initial.map((p, cell) => p - hydrostatic(problem, cellCentroids, 3 * cell));
  const { min, max } = withFixedPressures(extent(potentials), standardForm(problem, 0).problem);
  const datum = (min + max) / 2;
  const standard = standardForm(problem, datum).problem;
  const previous = potentials.map((potential) => potential - datum);
  const step = {
    conductances: capacities.map((capacity) => capacity / (end / steps)),
    previous,
    leastFlow: 0,
    bounds: nextBounds(extent(previous), standard),
  };
  return { first: { ...standard, step }, datum };
}
