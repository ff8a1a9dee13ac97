import { brezziDouglasMarini, raviartThomas } from '../../elements/hdiv.ts';
import { piola } from '../../elements/raviart-thomas.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import type { Interior, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { recoverCells } from '../cellwise/recovery.ts';
import { assembleCells, describeSystem } from '../cellwise/system.ts';
import { type ArcFields, solveOnce } from '../network/solve-once.ts';
import { MixedCell } from './equations.ts';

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
  const system = assembleCells(problem, equations);
  function recover(x: SplitVector): ArcFields {
    const velocities = new Float64Array(equations.velocityWidth * cellCount);
    const pressures = new Float64Array(equations.pressureWidth * cellCount);
    return {
      ...recoverCells(problem, equations, system, x, (cell, state) =>
        equations.expand(cell, state, velocities, pressures),
      ),
      interior: mixedInterior(equations, degree, velocities, pressures),
    };
  }
  return solveOnce(
    problem,
    { ...describeSystem(problem, system), conservative: true, recover },
    context,
  );
}

function mixedInterior(
  { family, velocityWidth, pressureWidth }: MixedCell,
  degree: number,
  velocities: Float64Array,
  pressures: Float64Array,
): Interior {
  const values = new Float64Array(3 * velocityWidth);
  return {
    degree: degree + 1,
    rise: (map, cell, local) =>
      family(map.shape).pressure.basis.sum(pressures, pressureWidth * cell, local),
    velocity(map, cell, local, out) {
      const { count, velocity } = family(map.shape);
      velocity.evaluate(local, values);
      out.fill(0);
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < 2; k++)
          out[k] += velocities[velocityWidth * cell + i] * values[3 * i + k];
      }
      piola(map, map.differentiate(local[0], local[1], local[2]), out);
    },
  };
}
