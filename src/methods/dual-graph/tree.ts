import { drainDefects, type SpanningTree } from '../../linalg/graph/tree.ts';
import { massDefects } from '../../problem/balance.ts';
import type { Problem } from '../../problem/types.ts';
import { splitArcs } from './arcs.ts';

export * from '../../linalg/graph/tree.ts';

/** Makes every cell balance its source, by one sweep from the leaves to the root. */
export function restoreBalance(problem: Problem, tree: SpanningTree, arcFlux: Float64Array): void {
  drainDefects(tree, massDefects(problem, splitArcs(problem, arcFlux)), arcFlux);
}
