import type { TensorField } from '../../elements/tensor-field.ts';
import { SplitVector } from '../../linalg/network-system.ts';
import type { Problem } from '../../problem/types.ts';
import { conductorTree } from '../dual-graph/conductor-tree.ts';
import type { SpanningTree } from '../dual-graph/tree.ts';
import { type StreamBasis, streamBasis } from './basis.ts';
import { circuitArcs } from './circuits.ts';
import { CellResistances } from './resistances.ts';

/** A tree that carries flow is grown anew once some cell has become this much tighter. */
const TREE_TIGHTENING = 1e-5;

/** A flow out of a hole or a well, which no stream function can describe alone. */
export interface Circuit {
  readonly arc: number;
  /** Spreads the unit flow round the arc's fundamental cycle so as to cost the least. */
  readonly psi: SplitVector;
  strength: number;
}

/** What one solve leaves for the next. It is valid at every moment, so a solve can be cancelled. */
export interface Workspace {
  readonly basis: StreamBasis;
  readonly resistances: CellResistances;
  readonly tree: SpanningTree;
  /** The problem that the tree was grown for. */
  readonly origin: Problem;
  readonly circuits: readonly Circuit[];
  psi: SplitVector;
}

/** `carriesFlow` tells whether the tree will carry flow, besides summing the pressure. */
export function prepareWorkspace(
  problem: Problem,
  carriesFlow: boolean,
  last?: Workspace,
): Workspace {
  const basis = streamBasis(problem);
  const resistances =
    last?.origin.mesh === problem.mesh ? last.resistances : new CellResistances(problem.mesh);
  resistances.update(problem.permeability);
  if (
    last?.basis === basis &&
    last.origin.links.every(({ cell }, k) => cell === problem.links[k].cell) &&
    !(carriesFlow && hasTightened(last.origin.permeability, problem.permeability))
  ) {
    return last;
  }
  const tree = conductorTree(problem);
  const circuits = circuitArcs(problem, basis, tree).map((arc) => ({
    arc,
    psi: new SplitVector(basis.size),
    strength: 0,
  }));
  return { basis, resistances, tree, origin: problem, circuits, psi: new SplitVector(basis.size) };
}

function hasTightened(before: TensorField, after: TensorField): boolean {
  if (before.components !== after.components) return true;
  for (let k = 0; k < after.values.length; k++) {
    if (after.values[k] < TREE_TIGHTENING * before.values[k] && k % after.components < 3)
      return true;
  }
  return false;
}
