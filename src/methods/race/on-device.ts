import { chooseBackend } from '../../gpu/backend.ts';
import { AcceleratorError } from '../../linalg/correction.ts';
import { networkOf } from '../../linalg/linear-system.ts';
import { chosenRecords } from '../../linalg/solver-choice.ts';
import type { SolverResult, SolverSetting } from '../../linalg/solvers.ts';
import { addScaled, norm, trueResidual } from '../../linalg/vector.ts';
import type { Recorder } from './recorder.ts';
import type { Track } from './types.ts';

const HEADWAY = 0.5;

/**
 * Passes of single-precision conjugate gradients on WebGPU, each on the true residual of the last.
 * Unlike a solve of a scene, it never hands over to the CPU: a stall ends the lane.
 */
export async function solveOnDevice(
  { system, load }: Track,
  { options, tolerance, maxIterations, pacer }: SolverSetting,
  recorder: Recorder,
): Promise<SolverResult> {
  const { accelerator, reason } = await chooseBackend('webgpu', system.size);
  if (!accelerator) throw new AcceleratorError(reason);
  const setting = { options, pacer, withHierarchy: true };
  const { hierarchy, bytes } = await chosenRecords(options).preconditioner.build(system, setting);
  const device = await accelerator.prepare(networkOf(system), hierarchy);
  recorder.endSetUp(bytes);
  const [solution, r, correction] = [0, 1, 2].map(() => new Float64Array(system.size));
  const loadSize = norm(load) || 1;
  let iterations = 0;
  const finish = (status: SolverResult['status']): SolverResult => ({
    status,
    solution,
    iterations,
    notices: [reason],
    bytes: 3 * r.byteLength,
  });
  try {
    for (let last = Infinity; ;) {
      trueResidual(system.operator, load, solution, r);
      const residual = norm(r) / loadSize;
      recorder.see({ iteration: iterations, residual, solution });
      if (residual <= tolerance) return finish('converged');
      if (iterations >= maxIterations) return finish('iteration-limit');
      if (!(residual < HEADWAY * last)) return finish('stalled');
      last = residual;
      await device.solve(
        {
          residual: r,
          targets: { residual: HEADWAY * tolerance * loadSize, error: Infinity },
          maxIterations: maxIterations - iterations,
          onIterations(measures) {
            for (const measure of measures) {
              recorder.see({ iteration: ++iterations, residual: measure.residual / loadSize });
            }
            return pacer.checkpoint();
          },
          wantsIterate: () => false,
          onIterate() {},
        },
        correction,
      );
      addScaled(solution, 1, correction);
    }
  } finally {
    device.release();
  }
}
