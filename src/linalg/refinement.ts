import type { Pacer } from '../core/pacer.ts';
import { AcceleratorError, type CorrectionSolver } from './correction.ts';
import { networkIteration, type NetworkIteration } from './network-iteration.ts';
import {
  linkTraffic,
  networkResidual,
  type NetworkSystem,
  type SplitVector,
} from './network-system.ts';
import type { LinearOperator } from './sparse.ts';
import { maxAbs, norm, sumOfSizes } from './vector.ts';

export type Status = 'converged' | 'stalled' | 'iteration-limit' | 'breakdown';

/** Past this reduction CG's recurred residual no longer follows the true one. */
const CPU_PASS_REDUCTION = 1e-15;
/** A pass makes headway if it takes the residual or the error below this share of its best. */
const HEADWAY = 0.5;
/** Passes in a row without headway after which a solver has stalled. */
const PATIENCE = 2;
/** A device gets another pass if its last took the residual below this share of its best. */
const DEVICE_HEADWAY = 0.1;
const DEVICE_HEADWAY_AFTER_STALL = 1e-3;

/** Below this error the sizes of the solution and of its flows no longer change. */
const SETTLED_ERROR = 0.01;

export interface RefinementSettings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly pacer: Pacer;
  /** Makes the corrections for as long as it makes headway; the CPU finishes otherwise. */
  readonly device?: CorrectionSolver;
  /** Replaces the through-flow as the measure of the residual, if it is smaller. */
  readonly residualScale?: number;
  onHistory?(history: readonly number[]): void;
  wantsIterate?(error: number): boolean;
  onIterate?(iterate: SplitVector): void;
}

export interface RefinementOutcome {
  readonly status: Status;
  readonly iterations: number;
  readonly gpuIterations: number;
  readonly history: readonly number[];
  readonly residual: number;
  /** Why the device did not finish the solve. */
  readonly handover?: string;
  readonly notices?: readonly string[];
}

/**
 * Improves x in place by iterative refinement, until two true measures are within the tolerance:
 *
 * - the residual ‖b - A x‖₂ over the flow through the network, which governs the flows;
 * - the preconditioned residual ‖z‖∞ over ‖x‖∞, which governs the potentials where little flows.
 *
 * ‖b‖ is no yardstick: one very permeable cell on the boundary makes it as large as it likes.
 */
export function refine(
  system: NetworkSystem,
  preconditioner: LinearOperator,
  x: SplitVector,
  settings: RefinementSettings,
): Promise<RefinementOutcome> {
  return new Refinement(system, preconditioner, x, settings).run();
}

class Refinement {
  private readonly system: NetworkSystem;
  private readonly x: SplitVector;
  private readonly settings: RefinementSettings;
  private readonly cg: NetworkIteration;
  private readonly loadTraffic: number;
  private readonly largestFixed: number;
  /** ‖r‖₂ before the first iteration and after each. */
  private readonly norms: number[] = [];
  private gpuIterations = 0;
  private residualScale = 0;
  private solutionScale = 0;

  constructor(
    system: NetworkSystem,
    preconditioner: LinearOperator,
    x: SplitVector,
    settings: RefinementSettings,
  ) {
    this.system = system;
    this.x = x;
    this.settings = settings;
    this.cg = networkIteration(system.matrix, preconditioner);
    this.loadTraffic = sumOfSizes(system.load);
    this.largestFixed = maxAbs(system.links.potentials);
  }

  async run(): Promise<RefinementOutcome> {
    const { device } = this.settings;
    let handover: string | undefined;
    if (device) {
      try {
        const status = await this.repeatOnDevice(device);
        if (status !== 'stalled') return this.outcome(status);
        handover = 'single precision stopped making headway';
      } catch (error) {
        if (!(error instanceof AcceleratorError)) throw error;
        handover = error.message;
      }
    }
    this.measure();
    return { ...this.outcome(await this.repeatOnCpu()), handover };
  }

  private get iterations(): number {
    return this.norms.length - 1;
  }

  private get residual(): number {
    return ratio(this.cg.residualNorm, this.residualScale);
  }

  private get error(): number {
    return ratio(this.cg.preconditionedMax, this.solutionScale);
  }

  /** How far the current iterate is from converged: 1 or less means that it is. */
  private get excess(): number {
    return Math.max(this.residual, this.error) / this.settings.tolerance;
  }

  private get history(): number[] {
    return this.norms.map((size) => ratio(size, this.residualScale));
  }

  private outcome(status: Status): RefinementOutcome {
    const { iterations, gpuIterations, history, residual } = this;
    return { status, iterations, gpuIterations, history, residual };
  }

  private async repeatOnCpu(): Promise<Status> {
    const { cg } = this;
    let bestResidual = Infinity;
    let bestError = Infinity;
    let idlePasses = 0;
    let sound = true;
    while (!(this.excess <= 1)) {
      if (this.iterations >= this.settings.maxIterations) return 'iteration-limit';
      const headway =
        cg.residualNorm < HEADWAY * bestResidual || cg.preconditionedMax < HEADWAY * bestError;
      idlePasses = headway ? 0 : idlePasses + 1;
      if (idlePasses === PATIENCE) return sound ? 'stalled' : 'breakdown';
      bestResidual = Math.min(bestResidual, cg.residualNorm);
      bestError = Math.min(bestError, cg.preconditionedMax);

      sound = await this.cpuPass();
      cg.catchUp?.();
      if (!Number.isFinite(sumOfSizes(cg.solution))) return 'breakdown';
      this.x.add(cg.solution);
      this.measure();
    }
    return 'converged';
  }

  /** The CPU's preconditioner costs more than a pass, so it judges only what may be the answer. */
  private async repeatOnDevice(device: CorrectionSolver): Promise<Status> {
    const { cg, settings } = this;
    let bestResidual = Infinity;
    let bestError = Infinity;
    for (let share = DEVICE_HEADWAY; ;) {
      this.measureResidual();
      let headway = cg.residualNorm < share * bestResidual;
      bestResidual = Math.min(bestResidual, cg.residualNorm);
      if (this.residual <= settings.tolerance) {
        cg.start();
        if (this.excess <= 1) return 'converged';
        headway ||= cg.preconditionedMax < HEADWAY * bestError;
        bestError = Math.min(bestError, cg.preconditionedMax);
      }
      if (this.iterations >= settings.maxIterations) return 'iteration-limit';
      if (!headway) return 'stalled';
      share = (await this.devicePass(device)) ? DEVICE_HEADWAY : DEVICE_HEADWAY_AFTER_STALL;
      this.x.add(cg.solution);
    }
  }

  /** Takes the true residual of x, and starts CG on it. */
  private measure(): void {
    this.measureResidual();
    this.cg.start();
  }

  private measureResidual(): void {
    const { cg } = this;
    networkResidual(this.system, this.x, cg.residual);
    cg.residualNorm = norm(cg.residual);
    cg.solution.fill(0);
    this.rescale();
    this.norms[Math.max(this.iterations, 0)] = cg.residualNorm;
  }

  /** ‖x‖∞ takes a pass over x, so it is left alone once it has `settled`. */
  private rescale(settled = false): void {
    const { system, x, cg, settings } = this;
    const throughFlow = (this.loadTraffic + linkTraffic(system.links, x, cg.solution)) / 2;
    const scale = Math.min(throughFlow, settings.residualScale ?? Infinity);
    this.residualScale = Math.max(scale, system.leastFlow ?? 0);
    if (!settled) this.solutionScale = Math.max(this.largestFixed, largestSum(x.high, cg.solution));
  }

  /** Leaves a correction in `cg.solution`, and returns false on a breakdown. */
  private async cpuPass(): Promise<boolean> {
    const { cg, settings } = this;
    const residualFloor = CPU_PASS_REDUCTION * cg.residualNorm;
    const errorFloor = CPU_PASS_REDUCTION * cg.preconditionedMax;
    const isFirstPass = this.iterations === 0;
    let settled = false;
    while (this.iterations < settings.maxIterations) {
      // The verdict applies the preconditioner anyway, so a step that should suffice need not.
      const goal =
        isFirstPass && this.error <= this.residual ? settings.tolerance * this.residualScale : 0;
      if (!cg.step(goal)) return false;
      if (!cg.catchUp || !settled) {
        cg.catchUp?.();
        this.rescale(this.error < SETTLED_ERROR);
        settled = Math.max(this.residual, this.error) < SETTLED_ERROR;
      }
      this.norms.push(cg.residualNorm);
      if (cg.residualNorm < goal) break;
      const residualDone = this.residual <= settings.tolerance || cg.residualNorm <= residualFloor;
      const errorDone = this.error <= settings.tolerance || cg.preconditionedMax <= errorFloor;
      if (residualDone && errorDone) break;
      if (settings.wantsIterate?.(Math.max(this.residual, this.error))) {
        cg.catchUp?.();
        this.show(cg.solution);
      }
      await this.report();
    }
    return true;
  }

  private devicePass(device: CorrectionSolver): Promise<boolean> {
    const { cg, settings, residualScale, solutionScale } = this;
    const aim = HEADWAY * settings.tolerance;
    let error = 1;
    return device.solve(
      {
        residual: cg.residual,
        targets: { residual: aim * residualScale, error: aim * solutionScale },
        maxIterations: settings.maxIterations - this.iterations,
        onIterations: (measures) => {
          for (const measure of measures) {
            this.norms.push(measure.residual);
            error = Math.max(
              ratio(measure.residual, residualScale),
              ratio(measure.error, solutionScale),
            );
          }
          this.gpuIterations += measures.length;
          settings.onHistory?.(this.history);
          return settings.pacer.checkpoint();
        },
        wantsIterate: () => settings.wantsIterate?.(error) ?? false,
        onIterate: (correction) => this.show(correction),
      },
      cg.solution,
    );
  }

  private report(): Promise<void> {
    // A long history is sent less often, which keeps the cost per iteration constant.
    if (this.iterations % Math.ceil(this.norms.length / 200) === 0) {
      this.settings.onHistory?.(this.history);
    }
    return this.settings.pacer.checkpoint();
  }

  private show(correction: Float64Array): void {
    this.settings.onIterate?.(this.x.plus(correction));
  }
}

/** With no scale yet, anything but zero is as wrong as can be. */
function ratio(size: number, scale: number): number {
  return scale > 0 ? size / scale : Math.sign(size);
}

function largestSum(x: Float64Array, y: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i] + y[i]);
    if (size > largest) largest = size;
  }
  return largest;
}
