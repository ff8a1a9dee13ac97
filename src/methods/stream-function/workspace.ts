import type { TensorField } from '../../elements/tensor-field.ts';
import { type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { sumOfSizes } from '../../linalg/vector.ts';
import { FLUX, type Problem, ROBIN } from '../../problem/types.ts';
import { conductorTree } from '../dual-graph/conductor-tree.ts';
import { sweepTree } from '../dual-graph/sweep-tree.ts';
import type { SpanningTree } from '../dual-graph/tree.ts';
import { assembleNetwork } from '../network/assembly.ts';
import { reassembleNetwork } from '../network/reassembly.ts';
import { type StreamBasis, streamBasis } from './basis.ts';
import { circuitArcs } from './circuits.ts';
import { assembleByEdges } from './edge-assembly.ts';
import { CellResistances } from './resistances.ts';
import { streamNetwork } from './system.ts';

/** A tree that carries flow is grown anew once some cell has become this much tighter. */
const TREE_TIGHTENING = 1e-5;

/** A flow out of a hole or a well, which no stream function can describe alone. */
export interface Circuit {
  readonly arc: number;
  /** Spreads the unit flow round the arc's fundamental cycle so as to cost the least. */
  readonly psi: SplitVector;
  strength: number;
}

/** The tree, and the solution in the basis that it defines. */
interface TreeBasis {
  readonly tree: SpanningTree;
  /** Whether sources, given fluxes or circuits send flow along the tree. */
  readonly treeCarriesFlow: boolean;
  /** The rock that the tree was grown in. */
  readonly treeRock: TensorField;
  readonly circuits: readonly Circuit[];
  psi: SplitVector;
}

/** What one solve leaves for the next. It is valid at every moment, so a solve can be cancelled. */
export interface Workspace extends TreeBasis {
  readonly problem: Problem;
  readonly basis: StreamBasis;
  readonly resistances: CellResistances;
  readonly network: Omit<NetworkSystem, 'load'>;
}

/** Takes over whatever in `last` still holds for this problem. */
export function prepareWorkspace(problem: Problem, last?: Workspace): Workspace {
  const { mesh, boundary } = problem;
  const basis = streamBasis(problem);
  const resistances = last?.problem.mesh === mesh ? last.resistances : new CellResistances(mesh);
  const changedCells = resistances.update(problem.permeability);
  const kept = last?.basis === basis ? last : undefined;

  const cells = streamNetwork(problem, basis, resistances);
  const sameSkins = kept?.problem.boundary.conductances.every(
    (c, k) => c === boundary.conductances[k],
  );
  const network =
    (kept && sameSkins && changedCells && reassembleNetwork(cells, kept.network, changedCells)) ||
    (resistances.triangular && !boundary.kinds.includes(ROBIN)
      ? assembleByEdges(mesh, basis, resistances.entries)
      : assembleNetwork(cells));

  const carriesFlow = basis.circuitCount > 0 || hasSupply(problem);
  const trees =
    kept && treeStillFits(kept, problem, carriesFlow)
      ? kept
      : growTree(problem, basis, carriesFlow);
  return { ...trees, problem, basis, resistances, network };
}

function growTree(problem: Problem, basis: StreamBasis, treeCarriesFlow: boolean): TreeBasis {
  const tree = treeCarriesFlow ? conductorTree(problem) : sweepTree(problem);
  const circuits = circuitArcs(problem, basis, tree).map((arc) => ({
    arc,
    psi: new SplitVector(basis.size),
    strength: 0,
  }));
  return {
    tree,
    treeCarriesFlow,
    treeRock: problem.permeability,
    circuits,
    psi: new SplitVector(basis.size),
  };
}

function treeStillFits(last: Workspace, problem: Problem, carriesFlow: boolean): boolean {
  return (
    last.treeCarriesFlow === carriesFlow &&
    last.problem.links.every(({ cell }, k) => cell === problem.links[k].cell) &&
    !(carriesFlow && hasTightened(last.treeRock, problem.permeability))
  );
}

/** Whether sources or given fluxes put water in, which the tree then has to carry away. */
function hasSupply({ sources, boundary }: Problem): boolean {
  if (sumOfSizes(sources) > 0) return true;
  return boundary.values.some((value, k) => value !== 0 && boundary.kinds[k] === FLUX);
}

function hasTightened(before: TensorField, after: TensorField): boolean {
  if (before.components !== after.components) return true;
  for (let k = 0; k < after.values.length; k++) {
    if (after.values[k] < TREE_TIGHTENING * before.values[k] && k % after.components < 3)
      return true;
  }
  return false;
}
