import { formatNumber } from '../../core/format.ts';
import { cachedByLayout } from '../../problem/layout-cache.ts';
import type { MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { compareWithHybrid } from '../hybrid/comparison.ts';
import { solvePair } from './flow.ts';
import { type InfSup, infSup } from './inf-sup.ts';
import { faceVelocities, nodalVelocities } from './velocity-space.ts';

/** The constants depend on the mesh and its walls alone, so painting does not repeat them. */
const constantsOf = cachedByLayout((): { own?: InfSup; stable?: InfSup } => ({}));

/** Solves with the nodal pair, and measures it against RT0 on the same scene. */
export async function solveUnstable(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const { mesh } = problem;
  const space = nodalVelocities(mesh);
  const result = await solvePair(problem, space, context);
  const constants = constantsOf(problem);
  const own = (constants.own ??= await infSup(problem, space, context.pacer));
  const stable = (constants.stable ??= await infSup(problem, faceVelocities(mesh), context.pacer));
  const { flowRatio, pressureGap, field, diagnostics } = await compareWithHybrid(
    problem,
    result,
    context,
  );
  const percent = (share: number): string => `${formatNumber(Math.round(100 * share), 3)}%`;
  const verdict =
    `inf-sup constant is ${formatNumber(own.constant, 2)} here, against ` +
    `${formatNumber(stable.constant, 2)} for RT0. It carries ${percent(flowRatio)} of RT0's flow, ` +
    `and its pressure is off by up to ${percent(pressureGap)} of RT0's range.`;
  const singular = own.constant === 0;
  return {
    ...result,
    status: singular ? 'breakdown' : result.status,
    failure: singular
      ? `the pair is unstable. No velocity feels its weakest pressure mode, so the pressure is not determined. Its ${verdict}`
      : undefined,
    notices: singular ? [] : [`This pair is unstable: its ${verdict}`],
    named: [
      { id: 'weakestMode', label: 'Weakest pressure mode', at: 'cell', values: own.mode },
      field,
    ],
    diagnostics: [
      { id: 'infSup', label: 'Inf-sup constant', value: own.constant },
      { id: 'stableInfSup', label: 'Inf-sup constant of RT0', value: stable.constant },
      ...diagnostics,
    ],
  };
}
