import { brezziDouglasMarini, raviartThomas } from '../../elements/hdiv.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import type { MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { recoverCells } from '../cellwise/recovery.ts';
import { assembleCells, describeSystem } from '../cellwise/system.ts';
import { type ArcFields, solveOnce } from '../network/solve-once.ts';
import { MixedCell } from './equations.ts';
import { mixedInterior } from './interior.ts';

/** A hybridised mixed method of any degree. */
export function solveMixed(
  problem: Problem,
  name: 'RT' | 'BDM',
  degree: number,
  context: MethodContext,
): Promise<MethodResult> {
  const { cellCount } = problem.mesh;
  const equations = new MixedCell(
    problem,
    (name === 'RT' ? raviartThomas : brezziDouglasMarini)(degree),
  );
  const { family, velocityWidth, pressureWidth } = equations;
  const system = assembleCells(problem, equations);
  function recover(x: SplitVector): ArcFields {
    const velocities = new Float64Array(velocityWidth * cellCount);
    const pressures = new Float64Array(pressureWidth * cellCount);
    return {
      ...recoverCells(problem, equations, system, x, (cell, state) =>
        equations.expand(cell, state, velocities, pressures),
      ),
      interior: mixedInterior(problem.mesh, {
        family,
        velocityWidth,
        pressureWidth,
        velocities,
        pressures,
      }),
    };
  }
  return solveOnce(
    problem,
    { ...describeSystem(problem, system), conservative: true, recover },
    context,
  );
}
