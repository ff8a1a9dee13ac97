import type { SplitVector } from '../../linalg/network-system.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { arcCount, imposeFluxes, listOutlets, type Outlet, splitArcs } from '../dual-graph/arcs.ts';
import { restoreBalance, sumDrops } from '../dual-graph/tree.ts';
import { addCurl, loopMismatch } from './curl.ts';
import type { Workspace } from './workspace.ts';

/** The same rock and the same kinds of condition, with nothing to drive a flow. */
export function undriven(problem: Problem): Problem {
  return {
    ...problem,
    sources: new Float64Array(problem.sources.length),
    boundary: { ...problem.boundary, values: new Float64Array(problem.boundary.values.length) },
    links: problem.links.map((link) => ({ ...link, pressure: 0 })),
  };
}

/**
 * The fluxes u = u₀ + curl ψ. Each balances every cell, whatever ψ is: u₀ carries the supply along
 * the tree, with the given `strengths` round the circuits.
 */
export class BalancedFlow {
  private readonly problem: Problem;
  private readonly workspace: Workspace;
  private readonly outlets: readonly Outlet[];
  /** u₀, unless it is zero. */
  private readonly particular: Float64Array | undefined;

  constructor(problem: Problem, workspace: Workspace, strengths: readonly number[]) {
    this.problem = problem;
    this.workspace = workspace;
    this.outlets = listOutlets(problem);
    if (!workspace.treeCarriesFlow) return;
    const particular = new Float64Array(arcCount(problem));
    imposeFluxes(problem, particular);
    workspace.circuits.forEach(({ arc }, k) => (particular[arc] = strengths[k]));
    restoreBalance(problem, workspace.tree, particular);
    this.particular = particular;
  }

  /** The right-hand side for ψ. */
  load(): Float64Array {
    return loopMismatch(this.problem.mesh, this.workspace.basis, this.drops(this.particular));
  }

  flux(psi: SplitVector): Float64Array {
    const arcFlux = this.particular?.slice() ?? new Float64Array(arcCount(this.problem));
    addCurl(this.problem.mesh, this.workspace.basis, psi, arcFlux);
    return arcFlux;
  }

  /** The drop along each arc by Darcy's law, down to a root at zero pressure. */
  drops(arcFlux: Float64Array | undefined): Float64Array {
    const arcDrop = new Float64Array(arcCount(this.problem));
    if (arcFlux) this.workspace.resistances.addDrops(arcFlux, arcDrop);
    for (const { arc, pressure, resistance } of this.outlets) {
      arcDrop[arc] += pressure + (arcFlux ? resistance * arcFlux[arc] : 0);
    }
    return arcDrop;
  }

  fields(psi: SplitVector): FlowFields {
    const arcFlux = this.flux(psi);
    const pressure = new Float64Array(this.problem.mesh.cellCount);
    sumDrops(this.workspace.tree, this.drops(arcFlux), pressure);
    return { pressure, ...splitArcs(this.problem, arcFlux) };
  }
}
