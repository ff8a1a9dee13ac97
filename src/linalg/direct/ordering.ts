import type { Pattern } from './graph.ts';
import { Workspace } from './workspace.ts';

/** The outcome of an ordering. Each front is named after the first unknown eliminated in it. */
export interface EliminationForest {
  /** The fronts, children before their parents. */
  readonly fronts: Int32Array;
  /** Of a front, its parent or -1. Of any other unknown, one that is eliminated with it. */
  readonly parent: Int32Array;
  /** Unknowns eliminated in each front; 0 for an unknown that names no front. */
  readonly pivots: Int32Array;
  /** Rows of each front that it does not eliminate; exact unless there are long rows. */
  readonly border: Int32Array;
  /** Whether rows with very many entries were set aside, to be eliminated in a last front. */
  readonly hasLongRows: boolean;
}

/**
 * The kernels' memory holds arrays of one integer an unknown: the four of the forest, the starts of
 * the rows, and seven of their own. Then come their hash buckets, and a pool that begins with the
 * matrix's columns and grows.
 */
const FOREST_ARRAYS = 4;
const ARRAYS = 12;
const BUCKETS = 1024;

/**
 * A row with more entries is set aside. It must stand out from the others too: in a matrix of large
 * dense blocks most rows are long, and would make one huge front. A matrix a third full is one anyway.
 */
function longestOrdered(size: number, entries: number): number {
  const unusual = (3 * entries) / size;
  return Math.floor(Math.max(40, 10 * Math.sqrt(size), unusual < size ? unusual : 0));
}

/** A fill-reducing order for a symmetric pattern, by assembly/ordering.ts. */
export function orderUnknowns({ rowCount: size, rowStart, columns }: Pattern): EliminationForest {
  const entries = rowStart[size];
  const pool = ARRAYS * size + BUCKETS;
  const longest = longestOrdered(size, entries);
  const workspace = Workspace.acquire();
  const { kernels } = workspace;
  workspace.reserve((pool + entries + 4 * size) / 2);
  workspace.integers.set(rowStart.subarray(0, size), FOREST_ARRAYS * size);
  workspace.integers.set(columns.subarray(0, entries), pool);
  kernels.startOrdering(size, entries, longest);
  let count = -1;
  while (count < 0) {
    workspace.reserve((pool + kernels.poolNeeded()) / 2);
    count = kernels.continueOrdering(workspace.integers.length - pool);
  }
  const forest = workspace.integers.slice(0, FOREST_ARRAYS * size);
  Workspace.release(workspace);

  const [fronts, parent, pivots, border] = [0, 1, 2, 3].map((k) =>
    forest.subarray(k * size, (k + 1) * size),
  );
  let last = -1;
  for (let i = 0; i < size; i++) {
    if (rowStart[i + 1] - rowStart[i] <= longest) continue;
    if (last < 0) last = i;
    else parent[i] = last;
    pivots[last]++;
  }
  if (last >= 0) {
    for (let k = 0; k < count; k++) if (parent[fronts[k]] < 0) parent[fronts[k]] = last;
    border[last] = 0;
    fronts[count++] = last;
  }
  return { fronts: fronts.subarray(0, count), parent, pivots, border, hasLongRows: last >= 0 };
}
