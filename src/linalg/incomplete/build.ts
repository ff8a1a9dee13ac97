// The preconditioners of part III of Kaasschieter's thesis (TU Delft, 1990).
import { formatNumber } from '../../core/format.ts';
import type { Pacer } from '../../core/pacer.ts';
import { BreakdownError, type LinearSystem, networkOf, placeOf } from '../linear-system.ts';
import { networkDiagonal } from '../network.ts';
import type { Preconditioner, PreconditionerSetting } from '../preconditioners.ts';
import { rangeProjector } from '../singular.ts';
import { SparseBuilder, type SparseMatrix, transpose } from '../sparse.ts';
import { incompleteCholesky } from './cholesky.ts';
import { inverseOf, type TriangularFactor } from './factor.ts';
import { maximalNodes, reverseCuthillMcKee } from './ordering.ts';
import { PatchFactor } from './patch-factor.ts';
import { formPatches } from './patches.ts';

export type FactorRule = 'sgs' | 'dic' | 'ic' | 'mic' | 'fep' | 'emf';

const PATCHES_PER_CHECKPOINT = 4096;
/** A row sum that the elements account for to this share is theirs alone. */
const ACCOUNTED = 1e-9;

export async function buildTriangular(
  rule: FactorRule,
  system: LinearSystem,
  setting: PreconditionerSetting,
): Promise<Preconditioner> {
  const { upper, pivots, rank } = await triangularFactor(rule, system, setting);
  const inverse = inverseOf({ upper, pivots }, rank);
  const bytes = 12 * upper.values.length + 24 * system.size;
  if (!pivots.includes(0)) return { operator: inverse, bytes };
  // M is singular as A is, and M⁺ is any solve with it between two projections.
  const project = rangeProjector(system.nullSpace);
  const apply = (r: Float64Array, z: Float64Array): void => {
    z.set(r);
    project(z);
    inverse.apply(z, z);
    project(z);
  };
  return { operator: { size: system.size, apply }, bytes };
}

/** The factors, and the rank of each unknown in them. Throws `BreakdownError`. */
export async function triangularFactor(
  rule: FactorRule,
  system: LinearSystem,
  { options, pacer }: PreconditionerSetting,
): Promise<TriangularFactor & { rank: Int32Array }> {
  const rank =
    options.ordering === 'rcm'
      ? reverseCuthillMcKee(networkOf(system))
      : Int32Array.from({ length: system.size }, (_, i) => i);
  const task = { system, rank, pacer, patchSize: Number(options.patch) };
  const factor =
    rule === 'fep' || rule === 'emf'
      ? await assembleFactors(task, rule)
      : await factorAssembled(task, rule, Number(options.weight));
  checkPivots(task, rule, factor.pivots);
  return { ...factor, rank };
}

interface Task {
  readonly system: LinearSystem;
  readonly rank: Int32Array;
  readonly pacer: Pacer;
  readonly patchSize: number;
}

async function factorAssembled(
  task: Task,
  rule: FactorRule,
  theta: number,
): Promise<TriangularFactor> {
  const { system, rank } = task;
  const network = networkOf(system);
  const { rowStart, columns, values } = network.couplings;
  const lower = new SparseBuilder(system.size);
  for (let i = 0, k = 0; i < system.size; i++) {
    for (; k < rowStart[i + 1]; k++) {
      if (rank[columns[k]] < rank[i]) lower.add(rank[i], rank[columns[k]], values[k]);
    }
  }
  // The pattern is that of FEP, with the entries that happen to be zero.
  if (rule === 'ic' || rule === 'mic')
    await eachPatch(task, (patch) => scatter(patch, lower, null));
  const upper = transpose(lower.build());
  if (rule === 'sgs') return { upper, pivots: byRank(networkDiagonal(network), rank) };
  const offDiagonal = rule === 'dic' ? 0 : rule === 'ic' ? theta : 1;
  return incompleteCholesky(upper, byRank(network.grounding, rank), {
    weight: (i, j) => (i === j ? 1 : offDiagonal),
    modified: rule === 'mic',
  });
}

/** FEP sums the patches' D and L. EMF sums their Cholesky factors (D + L) D^-½. */
async function assembleFactors(task: Task, rule: 'fep' | 'emf'): Promise<TriangularFactor> {
  const { system, rank } = task;
  const lower = new SparseBuilder(system.size);
  const pivots = new Float64Array(system.size);
  const rowSums = byRank(networkOf(system).grounding, rank);
  const unaccounted = rowSums.slice();
  const scale = (pivot: number): number => (rule === 'fep' || pivot === 0 ? 1 : pivot ** -0.5);
  await eachPatch(task, (patch) => {
    scatter(patch, lower, scale);
    for (let a = 0; a < patch.size; a++) {
      pivots[patch.ranks[a]] += patch.pivots[a] * scale(patch.pivots[a]);
      unaccounted[patch.ranks[a]] -= patch.rowSums[a];
    }
  });
  // What the elements leave of the diagonal, such as a Robin condition, is an element of one node.
  unaccounted.forEach((rest, i) => {
    if (rowSums[i] > 0 && rest > ACCOUNTED * rowSums[i]) pivots[i] += rest * scale(rest);
  });
  const upper = transpose(lower.build());
  return rule === 'fep' ? { upper, pivots } : fromCholesky(upper, pivots);
}

/** C Cᵀ in the common form, from the diagonal of C and the rest of Cᵀ. */
function fromCholesky(upper: SparseMatrix, diagonal: Float64Array): TriangularFactor {
  for (let i = 0, k = 0; i < diagonal.length; i++) {
    for (; k < upper.rowStart[i + 1]; k++) upper.values[k] *= diagonal[i];
  }
  return { upper, pivots: diagonal.map((entry) => entry * entry) };
}

async function eachPatch(
  { system, rank, pacer, patchSize }: Task,
  visit: (patch: PatchFactor) => void,
): Promise<void> {
  const elements = system.elements?.();
  if (!elements) return;
  const patches = formPatches(elements, system.size, patchSize);
  const factor = new PatchFactor(elements, patches, rank);
  for (let patch = 0; patch < patches.rowCount; patch++) {
    factor.compute(patch);
    visit(factor);
    if (patch % PATCHES_PER_CHECKPOINT === 0) await pacer.checkpoint();
  }
}

/** Adds a patch's L, each column scaled by a function of its pivot; or only its pattern. */
function scatter(
  { size, ranks, pivots, upper, filled }: PatchFactor,
  lower: SparseBuilder,
  scale: ((pivot: number) => number) | null,
): void {
  for (let a = 0; a < size; a++) {
    const factor = scale ? scale(pivots[a]) : 0;
    for (let b = a + 1; b < size; b++) {
      if (filled[a * size + b]) lower.add(ranks[b], ranks[a], factor * upper[a * size + b]);
    }
  }
}

/** Every pivot must be positive, but for a zero at the last unknown of a floating part. */
function checkPivots({ system, rank }: Task, rule: FactorRule, pivots: Float64Array): void {
  const { nullSpace } = system;
  const lastRanks = new Int32Array(nullSpace?.partCount ?? 0);
  nullSpace?.partOf.forEach((part, i) => {
    if (part >= 0) lastRanks[part] = Math.max(lastRanks[part], rank[i]);
  });
  const mayVanish = new Set(lastRanks);
  const failed = pivots.findIndex((d, k) => !(d > 0 || (d === 0 && mayVanish.has(k))));
  if (failed < 0) return;
  const unknown = rank.indexOf(failed);
  const maximal = system.elements && maximalNodes(system.elements(), rank).includes(unknown);
  const cause =
    maximal && pivots[failed] === 0
      ? 'That node is maximal: it comes last in all its elements. Reverse Cuthill-McKee avoids that.'
      : 'It is sure to exist only for a diagonally dominant M-matrix.';
  throw new BreakdownError(
    `${rule.toUpperCase()} broke down: the pivot of ${placeOf(system, unknown)} is ` +
      `${formatNumber(pivots[failed], 3)}. ${cause}`,
    unknown,
  );
}

function byRank(values: Float64Array, rank: Int32Array): Float64Array {
  const moved = new Float64Array(values.length);
  rank.forEach((k, i) => (moved[k] = values[i]));
  return moved;
}
