import { findRecord } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { multiply } from '../../linalg/sparse.ts';
import { dot, norm } from '../../linalg/vector.ts';
import type { MixedSystem } from '../../methods/dual-graph/mixed-system.ts';
import { CycleBasis } from '../../methods/null-space/basis.ts';
import { NullSpaceIteration } from '../../methods/null-space/iteration.ts';
import { CYCLE_PRECONDITIONERS } from '../../methods/null-space/preconditioners.ts';
import { growTree, TREES } from '../../methods/null-space/trees.ts';

/** The paper's two trees, by its names for them. */
export const PAPER_TREES = { SPT: 'shortest-path', MCT: 'minimum-cost' } as const;
export type TreeName = keyof typeof PAPER_TREES;
export const TREE_NAMES: readonly TreeName[] = ['SPT', 'MCT'];

export const PAPER_PRECONDITIONERS = {
  'diag(M22)': 'cotree-diagonal',
  Jacobi: 'jacobi',
  'block Jacobi': 'block-jacobi',
} as const;
export type PreconditionerName = keyof typeof PAPER_PRECONDITIONERS;
export const PRECONDITIONER_NAMES = Object.keys(PAPER_PRECONDITIONERS) as PreconditionerName[];

export const DELAY = 5;

export function basisOn(system: MixedSystem, tree: TreeName): CycleBasis {
  return new CycleBasis(system, growTree(system, findRecord(TREES, PAPER_TREES[tree], 'tree')));
}

/** The method's own parts, for what a report does not show: single iterates, and times by stage. */
export async function startIteration(
  basis: CycleBasis,
  name: PreconditionerName,
  pacer: Pacer,
): Promise<NullSpaceIteration> {
  const record = findRecord(CYCLE_PRECONDITIONERS, PAPER_PRECONDITIONERS[name], 'preconditioner');
  return new NullSpaceIteration(basis, await record.build(basis, pacer));
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value - b[i]);
}

/** uᵀ M u */
export function energy({ resistance }: MixedSystem, flux: Float64Array): number {
  const drops = new Float64Array(flux.length);
  multiply(resistance, flux, drops);
  return dot(flux, drops);
}

export function relativeDistance(computed: Float64Array, reference: Float64Array): number {
  return norm(difference(computed, reference)) / norm(reference);
}
