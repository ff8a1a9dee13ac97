import { choiceOption } from '../../core/options.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { steadyOrTransient, transientOnly } from '../transient/records.ts';

const SOLVER = ['Solver', 'For the plain, unscaled matrix.'] as const;
const CG = 'Conjugate gradients, Jacobi';
const DIRECT = 'Direct';

export const textbookHybrid: Method = {
  id: 'textbook-hybrid',
  label: 'Hybridised RT0, no safeguards',
  description:
    'The hybrid form as textbooks give it. Round-off spoils its fluxes in permeable rock and ' +
    'flat triangles, and nothing repairs them.',
  group: 'Made to fail',
  options: {
    inverse: choiceOption('Local inverse', "How each triangle's mass matrix is inverted.", {
      'closed-form': 'Closed form',
      ldl: 'LDLᵀ',
      cramer: 'Cramer, multiplied out',
    }),
    precision: choiceOption('Precision', 'Of every number that is stored.', {
      double: '64 bits',
      single: '32 bits',
    }),
    solver: choiceOption(...SOLVER, { direct: DIRECT, cg: CG }),
  },
  runsOnGpu: () => false,
  accepts: (problem) =>
    problem.mesh.axes.length === 2 && problem.mesh.cells.shapes.every((shape) => shape === TRIANGLE)
      ? acceptsDualGraph(problem)
      : 'it needs a plane mesh of triangles',
  ...steadyOrTransient(async () => (await import('./textbook-hybrid.ts')).prepareTextbookHybrid),
};

export const indefinite: Method = {
  id: 'indefinite',
  label: 'Saddle point, SYMMLQ',
  description:
    'Fluxes and pressures in one indefinite system, steady or transient. It inverts no cell ' +
    'matrix, and needs no storage.',
  options: {
    solver: choiceOption(...SOLVER, { symmlq: 'SYMMLQ, no preconditioner', direct: DIRECT }),
  },
  runsOnGpu: () => false,
  accepts: acceptsDualGraph,
  ...steadyOrTransient(async () => (await import('./mixed-forms.ts')).prepareIndefinite),
};

export const fluxSchur: Method = {
  id: 'flux-schur',
  label: 'Flux Schur form',
  description:
    'RT0 with the pressures eliminated through storage. It inverts no cell matrix, but slows ' +
    'as the storage falls.',
  options: { solver: choiceOption(...SOLVER, { cg: CG, direct: DIRECT }) },
  ...transientOnly(acceptsDualGraph, async (first, context, clock) =>
    clock(await (await import('./mixed-forms.ts')).prepareFluxSchur(first, context)),
  ),
};
