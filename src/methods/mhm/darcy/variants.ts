import type { OptionValues } from '../../../core/options.ts';
import type { Method, MethodContext, Problem } from '../../../problem/types.ts';
import { engineContext } from '../macro-cells.ts';
import { withMeanResistance, withMeanSources } from './averages.ts';
import { type ElementSpec, RT0 } from './element.ts';
import { darcyResult } from './fields.ts';
import { petrovGalerkinResult, solvePetrovGalerkin } from './petrov-galerkin.ts';
import { darcySetup, primalElement } from './setup.ts';
import { type DarcySetup, solveDarcy } from './solve.ts';

type Variant = Method['solve'];

/** MHM with some options fixed, on the problem or on a simpler one that `simplify` makes of it. */
function variant(
  element: (problem: Problem, options: OptionValues) => ElementSpec,
  fixed: OptionValues = {},
  simplify: (problem: Problem, setup: DarcySetup) => Problem = (problem) => problem,
): Variant {
  return async (problem, context) => {
    const options = { ...context.options, ...fixed };
    const setup = darcySetup(problem, element(problem, options), options, context.memory);
    const run = await solveDarcy(simplify(problem, setup), setup, engineContext(context));
    return darcyResult(run, context.tolerance);
  };
}

const continuous = ({ mesh }: Problem, options: MethodContext['options']): ElementSpec =>
  primalElement(mesh, options);

export const primal = variant(continuous);
export const mixed = variant(() => RT0);
export const primalHybrid = variant(continuous, { macroCells: 'cells' });
export const subgrid = variant(() => RT0, { degree: 1 });

/** A source that is constant on each macro cell has no local response, which leaves Chen and Hou's. */
export const chenHou = variant(
  () => RT0,
  { degree: 0 },
  (problem, { skeleton }) => withMeanSources(problem, skeleton.partition),
);

/** In uniform rock the basis functions of a triangle or a box are those of RT0. */
const uniform = variant(
  () => RT0,
  { degree: 0 },
  (problem, { skeleton: { partition } }) =>
    withMeanResistance(withMeanSources(problem, partition), partition),
);

export const coarse: Variant = async (problem, context) => {
  const { named = [], ...result } = await uniform(problem, context);
  return { ...result, pressure: named[0].values };
};

export const petrovGalerkin: Variant = async (problem, context) => {
  const { options, memory, tolerance } = context;
  const setup = darcySetup(problem, continuous(problem, options), options, memory);
  const settings = { alpha: Number(options.alpha), enriched: options.pressure === 'enriched' };
  const run = await solvePetrovGalerkin(problem, setup, settings, engineContext(context));
  return petrovGalerkinResult(run, tolerance);
};
