import type { DeviceArray } from './buffers.ts';
import type { Dispatch } from './kernel.ts';
import type { DeviceHierarchy } from './levels.ts';
import { SWEEP_WEIGHTS } from './smoother.ts';
import type { Launcher } from './solver-kernels.ts';

/**
 * An approximate inverse of A / `scale`. Whichever kernel writes the load also writes
 * guess = W load, which saves a dispatch on every level; `dispatches` do the rest.
 */
export interface DevicePreconditioner {
  readonly scale: number;
  readonly weights: DeviceArray;
  readonly load: DeviceArray;
  readonly guess: DeviceArray;
  readonly dispatches: readonly Dispatch[];
  readonly result: DeviceArray;
}

/** The same sweeps before and after the coarse correction keep the cycle symmetric. */
export function planCycle(launcher: Launcher, hierarchy: DeviceHierarchy): DevicePreconditioner {
  const { arena } = launcher;
  const [level, ...levels] = hierarchy.levels;
  if (!level) {
    const { scale, weights, inverse } = hierarchy.coarsest;
    const load = arena.floats('load', inverse.rowCount);
    const guess = arena.floats('guess', inverse.rowCount);
    const solve = launcher.overRows('prolong', inverse, { x: load, corrected: guess });
    return { scale, weights, load, guess, dispatches: [solve], result: guess };
  }

  const coarse = planCycle(launcher, { ...hierarchy, levels });
  const { scale, couplings, grounding, weights } = level;
  const load = arena.floats('load', couplings.rowCount);
  const guess = arena.floats('guess', couplings.rowCount);
  let x = guess;
  let spare = arena.floats('spare', couplings.rowCount);
  const sweep = (weight: number): Dispatch => {
    const arrays = { x, grounding, load, weights, smoothed: spare };
    [x, spare] = [spare, x];
    return launcher.overRows('smooth', couplings, arrays, weight / SWEEP_WEIGHTS[0]);
  };

  const dispatches = [
    ...SWEEP_WEIGHTS.slice(1).map(sweep),
    launcher.overRows('residual', couplings, { x, grounding, load, residual: spare }),
    launcher.overRows(
      'restrict',
      level.restriction,
      { x: spare, weights: coarse.weights, load: coarse.load, guess: coarse.guess },
      scale / coarse.scale,
    ),
    ...coarse.dispatches,
    launcher.overRows('prolong', level.prolongation, { x: coarse.result, corrected: x }),
    ...SWEEP_WEIGHTS.toReversed().map(sweep),
  ];
  return { scale, weights, load, guess, dispatches, result: x };
}
