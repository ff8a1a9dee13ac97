import { resolveOptions } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { tensorSize } from '../../elements/tensor-field.ts';
import { chooseBackend } from '../../gpu/backend.ts';
import { networkResidual, type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { sumOfSizes } from '../../linalg/vector.ts';
import { MAX_CELL_NODES } from '../../mesh/shapes.ts';
import type { MethodContext } from '../../problem/types.ts';
import { iterateSchedule } from '../iterate-schedule.ts';
import { assembleNetwork } from '../network/assembly.ts';
import { NETWORK_OPTIONS, NetworkSolver } from '../network/solve.ts';
import {
  type Elements,
  type PeriodicCell,
  type PeriodicNetwork,
  periodicNetwork,
} from './periodic-elements.ts';

/** The flux average is only as accurate as the solve; the dissipation has twice its digits. */
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 2000;
/** A stalled solve will do if the error in its dissipation is below this share of the least K. */
const STALLED_TOLERANCE = 1e-6;

/** The pressures p_j = χ_j - x_j, one for each axis j, with χ_j periodic. */
export interface CellSolutions {
  readonly cell: PeriodicCell;
  readonly network: PeriodicNetwork;
  /** χ_j at the unknowns. At the one that is held it is `level`. */
  readonly correctors: readonly SplitVector[];
  readonly level: number;
}

export interface CellWork {
  readonly converged: boolean;
  readonly iterations: number;
  /** How many of the iterations ran on WebGPU. */
  readonly gpuIterations: number;
}

/** Solves cell problems by conjugate gradients with multigrid, and adds up the work done. */
export class CellSolver {
  work: CellWork = { converged: true, iterations: 0, gpuIterations: 0 };
  readonly pacer: Pacer;
  private readonly backend: 'auto' | 'cpu' | 'webgpu';

  constructor(pacer: Pacer, backend: 'auto' | 'cpu' | 'webgpu' = 'auto') {
    this.pacer = pacer;
    this.backend = backend;
  }

  /** div(k grad p_j) = 0 with p_j + x_j periodic (Trykozko, Zijl and Bossavit, equations 1 and 2). */
  async solve(cell: PeriodicCell, elements: Elements): Promise<CellSolutions> {
    await this.pacer.checkpoint();
    const { axes, bounds, cellCount } = cell.mesh;
    const network = periodicNetwork(cell, elements);
    const lengths = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
    // The solver measures errors against the level, so χ = const is not chased into its roundings.
    const level = Math.min(...lengths);
    const correctors = axes.map(() => new SplitVector(network.size));
    for (const { high } of correctors) high.fill(level);
    const solutions = { cell, network, correctors, level };
    if (network.size === 0) return solutions;

    const loads = axes.map(() => new Float64Array(network.size));
    const { matrix, links } = assembleNetwork({
      ...network,
      fixed: Float64Array.of(level),
      cellMatrix(index, out) {
        network.cellMatrix(index, out);
        addLoads(network, index, out, loads);
      },
    });
    const leastDissipation = harmonicDissipation(cell);
    const leastFlow = leastDissipation / Math.max(...lengths);
    const operator = { matrix, numbering: network, coarseSpace: network.coarseSpace };
    const outcome = await NetworkSolver.use(
      operator,
      await this.context(cellCount),
      async (solver) => {
        let converged = true;
        for (const axis of axes) {
          const system = { matrix, links, load: loads[axis], leastFlow };
          await solver.solve(system, correctors[axis]);
          const { status } = solver.outcome;
          converged &&=
            status === 'converged' ||
            (status === 'stalled' &&
              dissipationError(solver, system, correctors[axis]) <=
                STALLED_TOLERANCE * leastDissipation);
        }
        return { ...solver.outcome, converged };
      },
    );
    this.work = {
      converged: this.work.converged && outcome.converged,
      iterations: this.work.iterations + outcome.iterations,
      gpuIterations: this.work.gpuIterations + outcome.gpuIterations,
    };
    return solutions;
  }

  private async context(cellCount: number): Promise<MethodContext> {
    const { accelerator } = await chooseBackend(this.backend, cellCount);
    return {
      options: resolveOptions(NETWORK_OPTIONS, {}),
      tolerance: TOLERANCE,
      maxIterations: MAX_ITERATIONS,
      pacer: this.pacer,
      accelerator,
      acceleratorWanted: this.backend === 'webgpu',
      onProgress: () => {},
      ...iterateSchedule(undefined),
    };
  }
}

const offsets = new Float64Array(MAX_CELL_NODES);

/** A χ_j = A x_j, with x_j taken cell by cell, since it jumps across the seam. */
function addLoads(
  { cellStart, terminals, points, positions }: PeriodicNetwork,
  cell: number,
  matrix: Float64Array,
  loads: readonly Float64Array[],
): void {
  const first = cellStart[cell];
  const count = cellStart[cell + 1] - first;
  for (let axis = 0; axis < loads.length; axis++) {
    for (let a = 0; a < count; a++) offsets[a] = positions[3 * points[first + a] + axis];
    for (let a = 0; a < count; a++) {
      const row = terminals[first + a];
      if (row < 0) continue;
      let sum = 0;
      for (let b = 0; b < count; b++) sum += matrix[a * count + b] * (offsets[b] - offsets[a]);
      loads[axis][row] += sum;
    }
  }
}

/**
 * rᵀA⁻¹r, estimated by ‖r‖₁ ‖M⁻¹r‖∞. In a lens χ is nearly x, so the residual cannot fall below a
 * rounding of the lens's k. The dissipation feels only the square of that.
 */
function dissipationError(solver: NetworkSolver, system: NetworkSystem, x: SplitVector): number {
  const residual = new Float64Array(system.load.length);
  networkResidual(system, x, residual);
  return sumOfSizes(residual) * solver.errorFrom(residual);
}

/** The volume times the harmonic mean of k: what a unit gradient dissipates across layers. */
function harmonicDissipation({ mesh, permeability }: PeriodicCell): number {
  let [volume, resistance] = [0, 0];
  mesh.cellVolumes.forEach((weight, cell) => {
    volume += weight;
    resistance += weight / tensorSize(permeability, cell, mesh.axes);
  });
  return volume * (volume / resistance);
}
