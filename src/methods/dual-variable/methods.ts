import { choiceOption, type OptionSchema } from '../../core/options.ts';
import { KRYLOV_SOLVERS, SCALING_OPTIONS } from '../../linalg/constrained/records.ts';
import { choiceAmong } from '../../linalg/solver-choice.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';

export const VARIANT_LABELS = {
  cycles: 'All constraints: cycles (UN)',
  qr: 'All constraints: QR',
  'semi-normal': 'All constraints: semi-normal (SN)',
  continuity: 'Continuity: no preconditioner',
  'continuity-block-diagonal': 'Continuity: block diagonal (IP)',
  'continuity-constraint': 'Continuity: constraint (IQ)',
  'continuity-nash-sofer': 'Continuity: Nash-Sofer (NS)',
  'continuity-qr': 'Continuity: QR',
  'continuity-semi-normal': 'Continuity: semi-normal (SN)',
  schur: 'Schur complement',
  'schur-ic': 'Schur complement with IC',
} as const;

export type Variant = keyof typeof VARIANT_LABELS;

const OFF_OR_ON = { off: 'No', on: 'Yes' };

export const dualVariable: Method = {
  id: 'dual-variable',
  label: 'Dual variables on the mixed-hybrid system',
  description:
    'Arioli, Maryška, Rozložník and Tůma: each cell keeps its own fluxes, and a null space removes ' +
    'all the constraints on them, or only their continuity.',
  options: {
    variant: choiceOption(
      'Variant',
      'Which constraints are removed, and how the rest is solved.',
      VARIANT_LABELS,
      'continuity-constraint',
    ),
    scaling: choiceOption(
      'Scaling',
      'Only the diagonal evens out the rock, but QR is then not reused.',
      {
        diagonal: 'Diagonal',
        scalar: 'By one number (hA)',
        none: 'None',
      },
    ),
    vector: {
      kind: 'number',
      label: 'Basis vector to show',
      description: 'From the first, 0, to the last, 1. Colour the cells by "Basis vector".',
      min: 0,
      max: 1,
      default: 0.5,
    },
    spectra: choiceOption(
      'Report spectra',
      'Of the blocks, by Lanczos and direct solves.',
      OFF_OR_ON,
    ),
  },
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,
  solve: async (...task) => (await import('./solve.ts')).solveByDualVariables(...task),
};

const CONSTRAINED_OPTIONS: OptionSchema = {
  ...choiceAmong('iteration', KRYLOV_SOLVERS, 'Iteration', 'The Krylov method.'),
  ...SCALING_OPTIONS,
  system: choiceOption('System', 'One flux on each face, or one on each side of it.', {
    mixed: 'Mixed',
    'mixed-hybrid': 'Mixed-hybrid',
  }),
  monitors: choiceOption('Report round-off', 'A second run, beside a direct solve.', OFF_OR_ON),
};

export const constraintPreconditioned: Method = {
  id: 'constraint-preconditioned',
  label: 'Saddle point, constraint preconditioner',
  description:
    'Rozložník and Simoncini: conjugate gradients on the indefinite system, under a preconditioner ' +
    'that keeps its constraints. Badly scaled, it is meant to fail.',
  options: CONSTRAINED_OPTIONS,
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,
  solve: async (...task) => (await import('./constrained.ts')).solveWithConstraints(...task),
};
