import type { Pacer } from '../../core/pacer.ts';
import type { NetworkMatrix } from '../network.ts';
import { Reduction } from '../reduction.ts';
import type { LinearOperator, SparseMatrix } from '../sparse.ts';
import { eliminateNetwork } from './coarsest.ts';
import type { Hierarchy, Level } from './hierarchy.ts';
import { MultigridKernels } from './kernels.ts';

const COARSEST_SIZE = 64;

export interface Multigrid {
  /** One V-cycle from a zero guess: symmetric and positive definite. It can work in place. */
  readonly operator: LinearOperator;
  /** Estimated, as the levels' matrices in compressed rows. The kernels reserve more. */
  readonly bytes: number;
  /** Only when asked for: it doubles the memory. */
  readonly hierarchy?: Hierarchy;
}

export interface MultigridSetting {
  readonly pacer?: Pacer;
  /** Whether a device will want the hierarchy. */
  readonly withHierarchy?: boolean;
  /** Of a fine unknown's interpolation. Fewer save memory, but serve skew anisotropy worse. */
  readonly maxWeights?: number;
}

/** Classical algebraic multigrid for a positive definite matrix, in difference form throughout. */
export async function buildMultigrid(
  finest: NetworkMatrix,
  setting: MultigridSetting = {},
): Promise<Multigrid> {
  const { pacer, withHierarchy = false, maxWeights = 4 } = setting;
  if (finest.grounding.length <= COARSEST_SIZE) {
    const bytes = 8 * finest.grounding.length ** 2;
    return {
      operator: eliminateNetwork(finest),
      bytes,
      hierarchy: { levels: [], coarsest: finest },
    };
  }
  const reduction = Reduction.of(finest);
  if (reduction) return buildOnReduction(reduction, setting);
  const kernels = new MultigridKernels(finest);
  const addresses = [kernels.finest];
  const levels: Level[] = [];
  let level = addresses[0];
  let bytes = 0;
  while (kernels.size(level) > COARSEST_SIZE) {
    kernels.prepare(level, maxWeights);
    if (withHierarchy) {
      const matrix = levels.length === 0 ? finest : copyNetwork(kernels.matrix(level));
      levels.push({ matrix, prolongation: copySparse(kernels.prolongation(level)) });
    }
    const entries =
      kernels.matrix(level).couplings.values.length + kernels.prolongation(level).values.length;
    bytes += 12 * entries + 16 * kernels.size(level);
    addresses.push((level = kernels.coarsen(level)));
    await pacer?.checkpoint();
  }
  const coarsest = copyNetwork(kernels.matrix(level));
  const operator = vCycle(kernels, addresses, eliminateNetwork(coarsest));
  return { operator, bytes, hierarchy: withHierarchy ? { levels, coarsest } : undefined };
}

async function buildOnReduction(
  reduction: Reduction,
  setting: MultigridSetting,
): Promise<Multigrid> {
  const { operator, bytes, hierarchy } = await buildMultigrid(reduction.matrix, setting);
  const reduced = { operator: reduction.around(operator), bytes: bytes + reduction.bytes };
  if (!setting.withHierarchy || !hierarchy) return reduced;
  const level = { matrix: reduction.original, prolongation: reduction.prolongation() };
  return { ...reduced, hierarchy: { ...hierarchy, levels: [level, ...hierarchy.levels] } };
}

function vCycle(
  kernels: MultigridKernels,
  levels: readonly number[],
  coarsest: LinearOperator,
): LinearOperator {
  const { run } = kernels;
  const depth = levels.length - 1;
  const top = kernels.vector(levels[0]);
  const bottom = kernels.vector(levels[depth]);
  return {
    size: top.length,
    apply(load, x) {
      top.set(load);
      for (let k = 0; k < depth; k++) run.descend(levels[k], levels[k + 1]);
      coarsest.apply(bottom, bottom);
      for (let k = depth - 1; k >= 0; k--) run.ascend(levels[k], levels[k + 1]);
      x.set(top);
    },
  };
}

function copySparse(matrix: SparseMatrix): SparseMatrix {
  const { rowStart, columns, values } = matrix;
  return {
    ...matrix,
    rowStart: rowStart.slice(),
    columns: columns.slice(),
    values: values.slice(),
  };
}

function copyNetwork({ couplings, grounding }: NetworkMatrix): NetworkMatrix {
  return { couplings: copySparse(couplings), grounding: grounding.slice() };
}
