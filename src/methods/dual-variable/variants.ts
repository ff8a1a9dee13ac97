import type { Pacer } from '../../core/pacer.ts';
import { spectralRadius } from '../../linalg/condition.ts';
import {
  type Blocks,
  operatorOf,
  scaleBlocks,
  scaled,
  type ScaledBlocks,
  systemOfBlocks,
} from '../../linalg/constrained/blocks.ts';
import { identity, solveByRecurrence } from '../../linalg/constrained/iterate.ts';
import {
  BASES,
  type BasisId,
  type NullSpaceBasis,
  solveByNullSpace,
} from '../../linalg/constrained/null-space.ts';
import { BUILDERS, incompleteCholesky } from '../../linalg/constrained/preconditioners.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { networkDiagonal } from '../../linalg/network.ts';
import { diagonalInverse } from '../../linalg/preconditioners.ts';
import { diagonalOf } from '../../linalg/sparse-algebra.ts';
import { multiply, type SparseMatrix } from '../../linalg/sparse.ts';
import { reduceByContinuity } from './continuity.ts';
import type { Variant } from './methods.ts';
import { scaling, type Solve, through } from './reduction.ts';
import { schurComplement } from './schur.ts';
import type { Unreduced } from './unreduced.ts';

export interface VariantSetting {
  readonly variant: Variant;
  readonly scaling: 'none' | 'scalar' | 'diagonal';
  readonly pacer: Pacer;
  /** Keeps a basis for the next medium. */
  readonly memory?: Map<string, unknown>;
}

/** A variant, set up to solve the unreduced system. */
export interface Prepared {
  readonly solve: Solve;
  /** Of the system that is iterated on. */
  readonly unknowns: number;
  readonly basis?: {
    /** The non-zeros of Z, or of the factors that stand for it. */
    readonly entries: number;
    readonly reused: boolean;
    /** The column of Z that is this share of the way along. */
    column(share: number): Float64Array;
  };
}

const ON_THE_MIXED_SYSTEM = {
  continuity: 'none',
  'continuity-block-diagonal': 'block-diagonal',
  'continuity-constraint': 'constraint-ic',
  'continuity-nash-sofer': 'nash-sofer',
  'continuity-qr': 'qr',
  'continuity-semi-normal': 'semi-normal',
} as const;

/** Throws `BreakdownError` if an incomplete factor does not exist. */
export async function prepareVariant(
  system: Unreduced,
  setting: VariantSetting,
): Promise<Prepared> {
  const { variant, pacer } = setting;
  if (variant === 'schur' || variant === 'schur-ic') return bySchurComplement(system, setting);
  if (variant === 'cycles' || variant === 'qr' || variant === 'semi-normal') {
    return byNullSpace(system, variant, system.b, setting);
  }

  const mixed = reduceByContinuity(system);
  const { z } = mixed;
  const spread = (onFaces: Float64Array): Float64Array => {
    const fluxes = new Float64Array(z.rowCount);
    multiply(z, onFaces, fluxes);
    return fluxes;
  };
  const entries = z.rowStart[z.rowCount];
  const preconditioner = ON_THE_MIXED_SYSTEM[variant];
  if (preconditioner === 'qr' || preconditioner === 'semi-normal') {
    const { solve, unknowns, basis } = await byNullSpace(mixed, preconditioner, system.b, setting);
    const column = (share: number): Float64Array => spread(basis.column(share));
    const both = { ...basis, entries: entries + basis.entries, column };
    return { solve: through(mixed, solve), unknowns, basis: both };
  }

  const blocks = scaleAs(setting, mixed);
  const inner = systemOfBlocks(blocks);
  const options = { preconditioner };
  const inverse =
    preconditioner === 'none'
      ? identity(inner.size)
      : (await BUILDERS[preconditioner](inner, { pacer, options })).operator;
  const solve: Solve = (load, rest) =>
    solveByRecurrence('smoothed-cg', inner, load, inverse, { ...rest, options });
  return {
    solve: through(mixed, through(scaling(blocks.factors), solve)),
    unknowns: inner.size,
    basis: { entries, reused: false, column: (share) => spread(unitVector(z.columnCount, share)) },
  };
}

/** On the paper's box, dividing A by its norm is its scaling (1.6) by h. */
function scaleAs({ scaling: rule }: VariantSetting, blocks: Blocks): ScaledBlocks {
  const divisors = diagonalOf(blocks.a);
  if (rule !== 'diagonal')
    divisors.fill(rule === 'none' ? 1 : spectralRadius(operatorOf(blocks.a)));
  return scaleBlocks(blocks, divisors);
}

interface KeptBasis {
  /** The unreduced constraints, which are one object for every medium on a mesh. */
  readonly layout: SparseMatrix;
  readonly basis: NullSpaceBasis;
  readonly entries: number;
}

async function byNullSpace(
  given: Blocks,
  id: BasisId,
  layout: SparseMatrix,
  setting: VariantSetting,
): Promise<Required<Prepared>> {
  const { memory, pacer } = setting;
  const blocks = scaleAs(setting, given);
  const key = `dual-variable ${setting.variant} ${setting.scaling}`;
  const last = memory?.get(key) as KeptBasis | undefined;
  const kept = last?.layout === layout ? last : undefined;
  const reused = setting.scaling === 'diagonal' ? kept?.basis.reweighted?.(blocks.b) : kept?.basis;
  const basis = reused ?? (await BASES[id](blocks.b, pacer));
  const entries = kept?.entries ?? basis.entries();
  memory?.set(key, { layout, basis, entries } satisfies KeptBasis);

  const system = systemOfBlocks(blocks);
  const solve: Solve = (load, rest) =>
    solveByNullSpace(system, load, { ...rest, options: {} }, basis);
  function column(share: number): Float64Array {
    const x = new Float64Array(blocks.a.rowCount);
    basis.expand(unitVector(basis.size, share), x);
    return scaled(x, blocks.factors);
  }
  return {
    solve: through(scaling(blocks.factors), solve),
    unknowns: blocks.b.rowCount - blocks.b.columnCount,
    basis: { entries, reused: reused !== undefined, column },
  };
}

async function bySchurComplement(system: Unreduced, setting: VariantSetting): Promise<Prepared> {
  const { matrix, steps } = schurComplement(system);
  const inner = systemOfNetwork(matrix);
  // Scaling a definite matrix by its diagonal is Jacobi's preconditioner.
  let inverse =
    setting.scaling === 'diagonal'
      ? diagonalInverse(networkDiagonal(matrix))
      : identity(inner.size);
  if (setting.variant === 'schur-ic') {
    inverse = (await incompleteCholesky(matrix, setting.pacer)).operator;
  }
  const innermost: Solve = (load, rest) =>
    solveByRecurrence('smoothed-cg', inner, load, inverse, { ...rest, options: {} });
  const solve = steps.reduceRight((rest: Solve, step) => through(step, rest), innermost);
  return { solve, unknowns: inner.size };
}

function unitVector(size: number, share: number): Float64Array {
  const vector = new Float64Array(size);
  if (size > 0) vector[Math.round(share * (size - 1))] = 1;
  return vector;
}
