import type { OptionSchema, OptionValues } from '../core/options.ts';
import type { Pacer } from '../core/pacer.ts';
import { SADDLE_PRECONDITIONERS } from './constrained/records.ts';
import type { FactorRule } from './incomplete/build.ts';
import { type LinearSystem, networkOf } from './linear-system.ts';
import { buildMultigrid, type MultigridSetting } from './multigrid/build.ts';
import { buildOnCoarseSpace } from './multigrid/coarse-space.ts';
import type { Hierarchy } from './multigrid/hierarchy.ts';
import { networkDiagonal, type NetworkMatrix } from './network.ts';
import type { LinearOperator } from './sparse.ts';

export interface Preconditioner {
  /** Applies the approximate inverse on the CPU. */
  readonly operator: LinearOperator;
  /** The memory that it holds, beside the matrix. */
  readonly bytes?: number;
  readonly hierarchy?: Hierarchy;
  /** An older one, mended on a patch. No device can apply that. */
  readonly patched?: boolean;
}

export interface PreconditionerSetting extends MultigridSetting {
  readonly pacer: Pacer;
  /** With the defaults filled in. */
  readonly options: OptionValues;
}

export interface PreconditionerRecord {
  readonly id: string;
  readonly label: string;
  readonly options: OptionSchema;
  readonly runsOnGpu: boolean;
  /** What a solver may count on. An exact inverse is as definite as the matrix. */
  readonly kind: 'definite' | 'indefinite' | 'exact';
  /** On a saddle point: whether it has the matrix's own constraint rows, and solves them exactly. */
  readonly keepsConstraints?: boolean;
  /** True, or the reason why not, as a clause. */
  accepts(system: LinearSystem, options: OptionValues): true | string;
  /** Throws `BreakdownError` if it does not exist for this matrix. */
  build(system: LinearSystem, setting: PreconditionerSetting): Promise<Preconditioner>;
}

export function needsDefinite({ kind }: LinearSystem): true | string {
  const fault = kind === 'general' ? 'not symmetric' : 'indefinite';
  return kind === 'definite' || `it needs a positive definite matrix, and this one is ${fault}`;
}

export const multigrid: PreconditionerRecord = {
  id: 'multigrid',
  label: 'Algebraic multigrid',
  options: {},
  runsOnGpu: true,
  kind: 'definite',
  accepts: needsDefinite,
  async build(system, setting) {
    const matrix = await regularNetwork(system);
    const space = system.coarseSpace?.();
    return space ? buildOnCoarseSpace(matrix, space, setting) : buildMultigrid(matrix, setting);
  },
};

const jacobi: PreconditionerRecord = {
  id: 'jacobi',
  label: 'Diagonal (Jacobi)',
  options: {},
  runsOnGpu: true,
  kind: 'definite',
  accepts: needsDefinite,
  async build(system) {
    const diagonal = networkDiagonal(networkOf(system));
    return { operator: diagonalInverse(diagonal), bytes: diagonal.byteLength };
  },
};

const direct: PreconditionerRecord = {
  id: 'direct',
  label: 'Direct solver (sparse factors)',
  options: {},
  runsOnGpu: false,
  kind: 'exact',
  accepts: () => true,
  async build(system, { pacer }) {
    const { factorisePaced } = await import('./direct/factorise.ts');
    const matrix = system.network ? await regularNetwork(system) : system.matrix;
    const factor = await factorisePaced(matrix, pacer, { kind: system.kind });
    return { operator: factor, bytes: factor.bytes };
  },
};

const none: PreconditionerRecord = {
  id: 'none',
  label: 'None',
  options: {},
  runsOnGpu: false,
  kind: 'definite',
  accepts: () => true,
  build: async ({ size }) => ({ operator: { size, apply: (x, out) => out.set(x) }, bytes: 0 }),
};

const ORDERED: OptionSchema = {
  ordering: {
    kind: 'choice',
    label: 'Ordering',
    description: 'The order in which the unknowns are eliminated.',
    choices: [
      { id: 'rcm', label: 'Reverse Cuthill-McKee' },
      { id: 'natural', label: 'As numbered' },
    ],
    default: 'rcm',
  },
};

const PATCHED: OptionSchema = {
  ...ORDERED,
  patch: {
    kind: 'number',
    label: 'Elements in a patch',
    description: 'The factors keep all the fill within a patch.',
    min: 1,
    max: 16,
    integer: true,
    default: 1,
  },
};

const WEIGHTED: OptionSchema = {
  ...PATCHED,
  weight: {
    kind: 'number',
    label: 'Weight θ',
    description: 'The share of each correction off the diagonal that is made.',
    min: 0,
    max: 1,
    default: 1,
  },
};

/** M = (D + L) D⁻¹ (D + Lᵀ). */
function triangular(id: FactorRule, label: string, options: OptionSchema): PreconditionerRecord {
  return {
    id,
    label,
    options,
    runsOnGpu: false,
    kind: 'definite',
    accepts(system, { patch }) {
      if (system.kind !== 'definite' || system.elements) return needsDefinite(system);
      const lack = 'element matrices, and this system comes only assembled';
      if (id === 'fep' || id === 'emf') return `it needs ${lack}`;
      return !options.patch || patch === 1 || `patches need ${lack}`;
    },
    async build(system, setting) {
      const { buildTriangular } = await import('./incomplete/build.ts');
      return buildTriangular(id, system, setting);
    },
  };
}

export const PRECONDITIONERS: readonly PreconditionerRecord[] = [
  multigrid,
  jacobi,
  direct,
  none,
  triangular('sgs', 'SGS: symmetric Gauss-Seidel', ORDERED),
  triangular('dic', 'DIC: diagonal incomplete Cholesky', ORDERED),
  triangular('ic', 'IC: incomplete Cholesky', WEIGHTED),
  triangular('mic', 'MIC: modified incomplete Cholesky', PATCHED),
  triangular('fep', 'FEP: finite element preconditioner', PATCHED),
  triangular('emf', 'EMF: element matrix factorisation', PATCHED),
  ...SADDLE_PRECONDITIONERS,
];

async function regularNetwork(system: LinearSystem): Promise<NetworkMatrix> {
  if (!system.nullSpace) return networkOf(system);
  return (await import('./singular.ts')).groundedNetwork(system);
}

export function diagonalInverse(diagonal: Float64Array): LinearOperator {
  return {
    size: diagonal.length,
    apply(x, out) {
      for (let i = 0; i < diagonal.length; i++) out[i] = x[i] / diagonal[i];
    },
  };
}
