// Records for saddle points [A B; Bᵀ 0]. Each loads its code when it first runs.
import type { OptionSchema } from '../../core/options.ts';
import type { LinearSystem } from '../linear-system.ts';
import type { PreconditionerRecord } from '../preconditioners.ts';
import type { SolverRecord } from '../solvers.ts';
import type { RecurrenceId } from './iterate.ts';
import type { SaddlePreconditionerId } from './preconditioners.ts';

function needsBlocks({ blocks }: LinearSystem): true | string {
  return blocks !== undefined || 'it needs a saddle point, with the zero block last';
}

function needsSymmetry({ kind }: LinearSystem): true | string {
  return kind !== 'general' || 'it needs a symmetric matrix';
}

/** Each row is an arc: one entry, or two that cancel. */
function needsGraph(system: LinearSystem): true | string {
  if (!system.blocks) return needsBlocks(system);
  const { primal } = system.blocks;
  const { rowStart, columns, values } = system.matrix;
  for (let i = 0, k = 0; i < primal; i++) {
    let count = 0;
    let sum = 0;
    for (; k < rowStart[i + 1]; k++) {
      if (columns[k] < primal || values[k] === 0) continue;
      count++;
      sum += values[k];
    }
    if (count !== 1 && (count !== 2 || sum !== 0)) {
      return `cycles need constraints that form a graph, and row ${i + 1} is no arc`;
    }
  }
  return true;
}

export const SCALING_OPTIONS: OptionSchema = {
  scaling: {
    kind: 'choice',
    label: 'Scaling',
    description: 'χ moves the band of eigenvalues over 1, which the residual needs to converge.',
    choices: [
      { id: 'diagonal-chi', label: 'Diagonal, then χ' },
      { id: 'diagonal', label: 'Diagonal' },
      { id: 'chi', label: 'χ' },
      { id: 'none', label: 'None' },
    ],
    default: 'diagonal-chi',
  },
  tau: {
    kind: 'number',
    label: 'Divisor τ',
    description: 'Divides A, and so the band of eigenvalues. Scaling by χ undoes it.',
    min: 1e-30,
    max: 1e30,
    default: 1,
  },
};

function preconditioner(
  id: SaddlePreconditionerId,
  label: string,
  traits: Partial<PreconditionerRecord>,
): PreconditionerRecord {
  return {
    id,
    label,
    options: {},
    runsOnGpu: false,
    kind: 'indefinite',
    accepts: needsBlocks,
    build: async (...task) => (await import('./preconditioners.ts')).BUILDERS[id](...task),
    ...traits,
  };
}

export const SADDLE_PRECONDITIONERS: readonly PreconditionerRecord[] = [
  preconditioner('block-diagonal', 'Block diagonal, by IC (IP)', { kind: 'definite' }),
  preconditioner('nash-sofer', 'Nash and Sofer (NS)', {
    keepsConstraints: true,
    accepts: needsGraph,
  }),
  preconditioner('constraint-ic', 'Constraint, by IC (IQ)', {}),
  preconditioner('constraint', 'Constraint, exact', {
    keepsConstraints: true,
    options: SCALING_OPTIONS,
  }),
];

const CORRECTED: OptionSchema = {
  correction: {
    kind: 'choice',
    label: 'Correct the pressure',
    description: 'Fits it to the final flux. It takes a preconditioner that keeps the constraints.',
    choices: [
      { id: 'on', label: 'Yes' },
      { id: 'off', label: 'No' },
    ],
    default: 'on',
  },
};

const SIDED: OptionSchema = {
  ...CORRECTED,
  side: {
    kind: 'choice',
    label: 'Side',
    description: 'Where the preconditioner stands.',
    choices: [
      { id: 'right', label: 'Right' },
      { id: 'left', label: 'Left' },
    ],
    default: 'right',
  },
};

const SHADOWED: OptionSchema = {
  ...SIDED,
  recurrence: {
    kind: 'choice',
    label: 'Recurrence',
    description: 'By symmetry the shadow residual needs no recurrence of its own.',
    choices: [
      { id: 'simplified', label: 'Simplified' },
      { id: 'two-sided', label: 'Two-sided' },
    ],
    default: 'simplified',
  },
};

function recurrence(
  id: RecurrenceId,
  label: string,
  options: OptionSchema,
  accepts: SolverRecord['accepts'],
): SolverRecord {
  return {
    id,
    label,
    options,
    accepts,
    solve: async (...task) => (await import('./iterate.ts')).solveByRecurrence(id, ...task),
  };
}

export const KRYLOV_SOLVERS: readonly SolverRecord[] = [
  recurrence(
    'indefinite-cg',
    'CG on an indefinite pair',
    CORRECTED,
    (_, { kind }) => kind === 'indefinite' || 'it is meant for a constraint preconditioner',
  ),
  recurrence('smoothed-cg', 'Smoothed CG', CORRECTED, needsSymmetry),
  recurrence('gmres', 'GMRES', SIDED, () => true),
  recurrence('bicg', 'BiCG', SHADOWED, needsSymmetry),
  recurrence('qmr', 'Simplified QMR', SIDED, needsSymmetry),
];

const nullSpace: SolverRecord = {
  id: 'null-space',
  label: 'Smoothed CG in the null space',
  options: {
    basis: {
      kind: 'choice',
      label: 'Basis',
      description: 'Of the null space of the constraints.',
      choices: [
        { id: 'qr', label: 'Orthonormal, by sparse QR' },
        { id: 'semi-normal', label: 'Semi-normal equations' },
        { id: 'cycles', label: 'Fundamental cycles' },
      ],
      default: 'qr',
    },
  },
  accepts(system, { id }, { basis }) {
    if (id !== 'none') return 'its basis stands in for a preconditioner, so choose "none"';
    return basis === 'cycles' ? needsGraph(system) : needsBlocks(system);
  },
  solve: async (system, b, _, setting) =>
    (await import('./null-space.ts')).solveByNullSpace(system, b, setting),
};

export const INDEFINITE_SOLVERS: readonly SolverRecord[] = [...KRYLOV_SOLVERS, nullSpace];
