import {
  AcceleratorError,
  type CorrectionRequest,
  type CorrectionSolver,
  type IterationMeasures,
} from '../linalg/correction.ts';
import { maxAbs } from '../linalg/vector.ts';
import type { DeviceArray } from './buffers.ts';
import type { Dispatch } from './kernel.ts';
import type { DeviceNetwork } from './levels.ts';
import { readProgress, SCALARS_BYTES, startingScalars } from './scalars.ts';
import { powerOfTwoNear, toSingle } from './scaling.ts';
import type { Launcher } from './solver-kernels.ts';
import type { DevicePreconditioner } from './v-cycle.ts';

/** A submit aims to take this long: drawing and cancelling wait for no more. */
const BATCH_MS = 30;
/** The first batch moves about this much, which is a few milliseconds for a modest card. */
const FIRST_BATCH_BYTES = 200e6;
const MAX_BATCH = 63;
/** Dispatches that follow convergence do nothing, but are not free. */
const MAX_BATCH_DISPATCHES = 320;
const HISTORY_LENGTH = MAX_BATCH + 1;
/** Iterations without headway after which a pass gives up, under multigrid. */
const MULTIGRID_PATIENCE = 10;

const OVERFLOW = 'single precision overflowed';

/** Preconditioned conjugate gradients in f32. The host only watches: see conclude.wgsl. */
export class DeviceConjugateGradients implements CorrectionSolver {
  /** One iteration. */
  readonly iteration: readonly Dispatch[];
  readonly launcher: Launcher;
  readonly preconditioner: DevicePreconditioner;
  private readonly matrix: DeviceNetwork;
  private readonly onRelease: () => void;
  private readonly patience: number;
  private readonly largestBatch: number;
  private batch: number;
  /** High and low part of each unknown. */
  private readonly solution: DeviceArray;
  private readonly direction: DeviceArray;
  private readonly product: DeviceArray;
  private readonly history: DeviceArray;
  private readonly progressStaging: GPUBuffer;
  private readonly solutionStaging: GPUBuffer;

  constructor(
    launcher: Launcher,
    matrix: DeviceNetwork,
    preconditioner: DevicePreconditioner,
    onRelease: () => void,
  ) {
    const { arena } = launcher;
    const size = matrix.couplings.rowCount;
    this.launcher = launcher;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.onRelease = onRelease;
    this.solution = arena.floats('solution', 2 * size);
    this.direction = arena.floats('direction', size);
    this.product = arena.floats('product', size);
    this.history = arena.floats('history', 2 * HISTORY_LENGTH);
    this.progressStaging = arena.staging('progress', SCALARS_BYTES + this.history.bytes);
    this.solutionStaging = arena.staging('solution', this.solution.bytes);
    this.iteration = this.planIteration();

    // With the diagonal alone, news takes a plateau's worth of iterations to cross the mesh.
    const diagonalOnly = preconditioner.dispatches.length === 0;
    this.patience = diagonalOnly ? Math.ceil(200 + 10 * Math.sqrt(size)) : MULTIGRID_PATIENCE;
    this.largestBatch = Math.min(
      Math.ceil(MAX_BATCH_DISPATCHES / this.iteration.length),
      MAX_BATCH,
    );
    const bytes = this.iteration.reduce((sum, dispatch) => sum + dispatch.bytes, 0);
    const affordable = launcher.gpu.adapter.software ? 1 : Math.ceil(FIRST_BATCH_BYTES / bytes);
    this.batch = Math.min(affordable, this.largestBatch);
  }

  async solve(request: CorrectionRequest, correction: Float64Array): Promise<boolean> {
    const largest = maxAbs(request.residual);
    if (largest === 0) {
      correction.fill(0);
      return true;
    }
    const { gpu, scalars } = this.launcher;
    const residualUnit = powerOfTwoNear(largest);
    const errorUnit = residualUnit / this.preconditioner.scale;
    const solutionUnit = residualUnit / this.matrix.scale;

    for (let reported = -1; ;) {
      const started = performance.now();
      const record = (encoder: GPUCommandEncoder): void => {
        if (reported < 0) this.start(encoder, request, residualUnit, errorUnit);
        const allowed = request.maxIterations - Math.max(reported, 0);
        gpu.encode(encoder, this.iteration, Math.min(this.batch, allowed));
      };
      const bytes = await gpu.submit(record, [scalars, this.history], this.progressStaging);
      const { state, iterations } = readProgress(bytes);
      if (state === 'overflowed') throw new AcceleratorError(OVERFLOW);
      if (state === 'running') {
        if (iterations <= reported) throw new AcceleratorError('the graphics device did no work');
        this.resizeBatch(performance.now() - started);
      }

      const ring = new Float32Array(bytes, SCALARS_BYTES);
      const measures: IterationMeasures[] = [];
      for (let k = Math.max(reported, 0) + 1; k <= iterations; k++) {
        const slot = 2 * (k % HISTORY_LENGTH);
        measures.push({ residual: ring[slot] * residualUnit, error: ring[slot + 1] * errorUnit });
      }
      reported = iterations;
      await request.onIterations(measures);
      if (state !== 'running') {
        await this.readSolution(correction, solutionUnit);
        return state === 'finished';
      }
      if (request.wantsIterate()) {
        await this.readSolution(correction, solutionUnit);
        request.onIterate(correction);
      }
    }
  }

  release(): void {
    this.onRelease();
  }

  private planIteration(): Dispatch[] {
    const { launcher, solution, direction, product, history } = this;
    const { couplings, grounding } = this.matrix;
    const { weights, load: residual, guess, dispatches: cycle } = this.preconditioner;
    const { result: preconditioned } = this.preconditioner;
    const size = couplings.rowCount;
    const partials = launcher.arena.floats('partial sums', 4 * launcher.groupsFor(size));
    const vectors = { solution, direction, product, residual, guess, preconditioned };
    const arrays = { ...vectors, weights, partials, history };
    return [
      launcher.overRows('product', couplings, { x: direction, grounding, product, partials }),
      launcher.overPartials('step-length', size, arrays),
      launcher.overElements('advance', size, arrays),
      ...cycle,
      ...(cycle.length > 0 ? [launcher.overElements('measure', size, arrays)] : []),
      launcher.overPartials('conclude', size, arrays),
      launcher.overElements('turn', size, arrays),
    ];
  }

  /** From x = p = 0 and α = β = 0, an iteration without its product makes the first direction. */
  private start(
    encoder: GPUCommandEncoder,
    { residual, targets, maxIterations }: CorrectionRequest,
    residualUnit: number,
    errorUnit: number,
  ): void {
    const { gpu, arena, scalars } = this.launcher;
    arena.write(this.preconditioner.load, toSingle(residual, 1 / residualUnit));
    arena.write(
      scalars,
      startingScalars({
        maxIterations,
        patience: this.patience,
        targets: [targets.residual / residualUnit, targets.error / errorUnit],
      }),
    );
    for (const { buffer } of [this.solution, this.direction, this.product]) {
      encoder.clearBuffer(buffer);
    }
    gpu.encode(encoder, this.iteration.slice(2));
  }

  private resizeBatch(milliseconds: number): void {
    const fitting = Math.round((this.batch * BATCH_MS) / milliseconds);
    this.batch = Math.max(Math.min(fitting, 4 * this.batch, this.largestBatch), 1);
  }

  private async readSolution(out: Float64Array, unit: number): Promise<void> {
    const bytes = await this.launcher.gpu.submit(() => {}, [this.solution], this.solutionStaging);
    const parts = new Float32Array(bytes);
    let sum = 0;
    for (let i = 0; i < out.length; i++) sum += out[i] = (parts[2 * i] + parts[2 * i + 1]) * unit;
    if (!Number.isFinite(sum)) throw new AcceleratorError(OVERFLOW);
  }
}
