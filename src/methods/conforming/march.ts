import { ConformingMatrices } from '../../elements/conforming-matrices.ts';
import type { Family } from '../../elements/family.ts';
import { lagrange, type NodalElement } from '../../elements/lagrange.ts';
import { type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import type { Clock, StepProblem } from '../../problem/time.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import {
  assembleCells,
  type CellSystem,
  describeSystem,
  type Numbering,
  numberUnknowns,
} from '../cellwise/system.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { LinkList } from '../network/assembly.ts';
import { NetworkSolver } from '../network/solve.ts';
import { solveNetworkStep, withLinks } from '../transient/network-steps.ts';
import { GalerkinCell } from './equations.ts';
import { conformingFields } from './solve.ts';

/**
 * Galerkin's equations with the storage term C (x - old), where C is the mass matrix times s / Δt.
 * The rows of C are split: their sums link each node to its old pressure, and the rest joins `matrix`.
 *
 * `nodal` takes both integrals at the corners of a rectangle, which gives the five-point stencil.
 */
class SteppingCell extends GalerkinCell {
  /** For each terminal of each cell, its row's sum. */
  readonly rowSums: Float64Array;
  private readonly stepProblem: StepProblem;
  private readonly numbering: Numbering;
  private readonly old: Float64Array;
  private readonly masses: ConformingMatrices | undefined;
  private readonly mass: Float64Array;

  constructor(
    problem: StepProblem,
    family: Family<NodalElement>,
    old: Float64Array,
    nodal: boolean,
  ) {
    super(problem, family);
    this.stepProblem = problem;
    this.numbering = numberUnknowns(problem, family);
    this.old = old;
    this.rowSums = new Float64Array(old.length);
    this.masses = nodal
      ? undefined
      : new ConformingMatrices(problem.mesh, problem.permeability, family);
    this.mass = this.matrix.slice();
  }

  override compute(cell: number): number {
    const count = super.compute(cell);
    const { matrix, load, mass, old } = this;
    const { mesh, step } = this.stepProblem;
    const first = this.numbering.space.cellStart[cell];
    for (let i = 0; i < count; i++)
      this.rowSums[first + i] = step.conductances[cell] * this.shares[i];
    if (!this.masses) {
      // On a rectangle, the trapezoidal rule moves the coupling along the diagonal to the edges.
      const across = matrix[2];
      for (let k = 0; k < 16; k++) matrix[k] += ((k >> 2) + k) % 2 === 1 ? across : -across;
      return count;
    }
    this.masses.mass(cell, mass);
    const rate = step.conductances[cell] / mesh.cellVolumes[cell];
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) {
        const entry = rate * mass[i * count + j];
        matrix[i * count + j] += entry;
        matrix[i * count + i] -= entry;
        load[i] += entry * (old[first + j] - old[first + i]);
      }
    }
    return count;
  }
}

/** Backward Euler with continuous pressures: Galerkin's method, or with `nodal` finite differences. */
export function marchConforming(
  first: StepProblem,
  context: MethodContext,
  clock: Clock,
  nodal = false,
): Promise<void> {
  const { degree = 1, start, walls } = context.options;
  const family = lagrange(Number(degree));
  const { terminals, space, size } = numberUnknowns(first, family);
  const x = new SplitVector(size);
  /** At each terminal of each cell, so that the initial pressure may jump from cell to cell. */
  let old = new Float64Array(terminals.length);
  first.step.previous.forEach((p, cell) =>
    old.fill(p, space.cellStart[cell], space.cellStart[cell + 1]),
  );

  function assemble(problem: StepProblem): {
    equations: SteppingCell;
    cells: CellSystem;
    system: NetworkSystem;
  } {
    const equations = new SteppingCell(problem, family, old, nodal);
    const cells = assembleCells(withoutStorage(problem), equations);
    const links = new LinkList();
    terminals.forEach((row, at) => row >= 0 && links.add(row, equations.rowSums[at], old[at]));
    return { equations, cells, system: withLinks(cells, links.build(size).links) };
  }
  const {
    cells,
    system: { matrix },
  } = assemble(first);
  if (start === 'boundary') terminals.forEach((k, at) => k < 0 && (old[at] = cells.fixed[~k]));
  const { numbering, placeOf } = describeSystem(first, cells);

  return NetworkSolver.use({ matrix, numbering, placeOf }, context, (solver) =>
    clock(async (problem) => {
      const { equations, cells, system } = assemble(problem);
      const recover = (): FlowFields & Pick<MethodResult, 'diagnostics'> => {
        const now = old.map((_, at) =>
          terminals[at] >= 0 ? x.high[terminals[at]] : cells.fixed[~terminals[at]],
        );
        const stored = problem.sources.map((_, cell) => {
          let sum = 0;
          for (let at = space.cellStart[cell]; at < space.cellStart[cell + 1]; at++) {
            sum += equations.rowSums[at] * (now[at] - old[at]);
          }
          return sum;
        });
        // To the repair of the fluxes, storage is one more sink.
        const drained = {
          ...withoutStorage(problem),
          sources: problem.sources.map((q, cell) => q - stored[cell]),
        };
        const { arcFlux, ...fields } = conformingFields(
          drained,
          equations,
          cells,
          x,
          walls === 'sealed',
        );
        old = now;
        return { ...fields, ...splitArcs(problem, arcFlux), stored, diagnostics: [] };
      };
      // Its cells are not meant to balance, so one round is enough.
      return solveNetworkStep(solver, problem, { ...system, matrix }, x, recover, Infinity);
    }),
  );
}

function withoutStorage(problem: StepProblem): Problem {
  return { ...problem, step: undefined };
}
