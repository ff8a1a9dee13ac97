import { CancelledError } from '../../../core/errors.ts';
import { type Readings, readingsOf } from '../../../lessons/formulas.ts';
import { summarise } from '../../../scene/summary.ts';
import type { QueryContext } from '../../api.ts';

export function readings({ scene, built, solution, physics }: QueryContext): Readings {
  if (physics?.summary) return readingsOf(scene, physics.summary, built.problem.mesh);
  if (!solution) throw new CancelledError();
  return readingsOf(scene, summarise(built, solution), built.problem.mesh);
}
