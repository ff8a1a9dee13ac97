import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { SplitVector } from '../../linalg/network-system.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { addScaled, maxAbs } from '../../linalg/vector.ts';
import type { FlowFields } from '../../problem/types.ts';
import { imposeFluxes, splitArcs } from '../dual-graph/arcs.ts';
import { DarcyMisfit, type MisfitSizes } from '../dual-graph/mixed-system.ts';
import { restoreBalance, sumDrops } from '../dual-graph/tree.ts';
import type { CycleBasis } from './basis.ts';

const SMALL_CHANGE = 1e-3;

/**
 * The null-space algorithm (Arioli and Manzini, equation 8), a step at a time: u = u₀ + Z w, where
 * u₀ carries the sources along the tree, and conjugate gradients improves w from zero.
 */
export class NullSpaceIteration {
  /** The flux on every arc, as of the last `measure`. */
  readonly arcFlux: Float64Array;
  readonly misfit: DarcyMisfit;
  /** α rᵀz of each step, which is what the step took off the squared energy error. */
  private readonly gains: number[] = [];
  private totalGain = 0;
  private readonly basis: CycleBasis;
  private readonly cg: ConjugateGradients;
  private readonly pressure: Float64Array;
  /** u₀ with its pressure and residual; and Z w with its pressure. */
  private readonly start: { flux: Float64Array; pressure: SplitVector; residual: Float64Array };
  private readonly change: { flux: Float64Array; pressure: SplitVector };
  private readonly onCells: Float64Array;
  private readonly onCotree: Float64Array;

  constructor(basis: CycleBasis, preconditioner: LinearOperator) {
    const { system, tree } = basis;
    const [arcs, cells] = [system.tail.length, tree.order.length];
    this.basis = basis;
    this.cg = new ConjugateGradients(basis, preconditioner);
    this.misfit = new DarcyMisfit(system);
    this.arcFlux = new Float64Array(arcs);
    this.pressure = new Float64Array(cells);
    this.change = { flux: new Float64Array(arcs), pressure: new SplitVector(cells) };
    this.start = {
      flux: new Float64Array(arcs),
      pressure: new SplitVector(cells),
      residual: new Float64Array(arcs),
    };
    this.onCells = new Float64Array(cells);
    this.onCotree = new Float64Array(basis.size);
    imposeFluxes(system.problem, this.arcFlux);
    restoreBalance(system.problem, tree, this.arcFlux);
    this.restart();
    this.measure();
  }

  get steps(): number {
    return this.gains.length;
  }

  /** The residual that conjugate gradients recurs, which rounding can part from the true one. */
  get recurred(): MisfitSizes {
    return this.misfit.sizes(this.basis.cotree, this.cg.residual);
  }

  /** False if no step can be taken. */
  step(): boolean {
    const { energy } = this.cg;
    if (!this.cg.step()) return false;
    this.gains.push(this.cg.alpha * energy);
    this.totalGain += this.cg.alpha * energy;
    return true;
  }

  /** Hestenes and Stiefel's ξ²: a lower bound for the squared energy error `delay` steps ago. */
  squaredEstimate(delay: number): number {
    if (this.steps < delay) return Infinity;
    return this.gains.slice(-delay).reduce((sum, gain) => sum + gain, 0);
  }

  /** The paper's rule (16). Its sᵀw is taken as the sum of all gains, which rounding disturbs less. */
  meetsEnergyRule(eta: number, delay: number): boolean {
    return this.squaredEstimate(delay) <= eta ** 2 * this.totalGain;
  }

  /**
   * Forms the flux and the pressure of the current iterate, and returns their true residual. That
   * is taken before u₀ + Z w is rounded: where the tree enters a lens from two sides, the last
   * digit of a flux outside would pass for a large error inside.
   */
  measure(): MisfitSizes {
    const { basis, arcFlux, pressure, misfit, start, change } = this;
    basis.addLoops(this.cg.solution, change.flux.fill(0));
    this.settle(change.flux, change.pressure, start.residual);
    arcFlux.set(start.flux);
    addScaled(arcFlux, 1, change.flux);
    restoreBalance(basis.system.problem, basis.tree, arcFlux);
    pressure.set(start.pressure.high);
    addScaled(pressure, 1, change.pressure.high);
    misfit.calibrate(arcFlux, pressure);
    const sizes = misfit.sizes(basis.cotree, this.onCotree);
    // A u₀ that is forced through tight rock has huge pressures, whose rounding the sum inherits.
    return { ...sizes, pressure: sizes.pressure + Number.EPSILON * maxAbs(start.pressure.high) };
  }

  /** Makes the iterate last measured the new u₀, and starts again from its true residual. */
  restart(): void {
    const { start, change, misfit, cg } = this;
    start.flux.set(this.arcFlux);
    // After a small change, the residual from before the rounding is the more accurate one.
    if (maxAbs(change.pressure.high) < SMALL_CHANGE * maxAbs(this.pressure)) {
      start.pressure.add(change.pressure.high);
    } else {
      this.settle(start.flux, start.pressure, misfit.load);
    }
    start.residual.set(misfit.residual);
    cg.residual.set(this.onCotree);
    cg.start();
  }

  /** p = Yᵀ(q - M u), which satisfies the tree's arcs and leaves the residual on the others. */
  private settle(flux: Float64Array, pressure: SplitVector, load: Float64Array): void {
    const { basis, misfit, onCells, onCotree } = this;
    pressure.high.fill(0);
    pressure.low.fill(0);
    // The second sweep recovers what the first rounded.
    for (let sweep = 0; sweep < 2; sweep++) {
      misfit.evaluate(flux, pressure, load);
      sumDrops(basis.tree, misfit.residual, onCells);
      for (let cell = 0; cell < onCells.length; cell++) onCells[cell] *= -1;
      pressure.add(onCells);
    }
    misfit.evaluate(flux, pressure, load);
    for (let k = 0; k < basis.size; k++) onCotree[k] = misfit.residual[basis.cotree[k]];
  }

  /** A copy of the iterate last measured. */
  fields(): FlowFields {
    const { problem } = this.basis.system;
    return { pressure: this.pressure.slice(), ...splitArcs(problem, this.arcFlux.slice()) };
  }
}
