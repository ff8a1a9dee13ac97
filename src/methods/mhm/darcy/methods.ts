import type { OptionSchema } from '../../../core/options.ts';
import type { Method } from '../../../problem/types.ts';
import { acceptsMacroCells, MACRO_OPTIONS, wholeNumber, WORKERS_OPTION } from '../options.ts';
import type * as Variants from './variants.ts';

export const SKELETON: OptionSchema = {
  degree: wholeNumber('Face degree', 'ℓ, of the flux on each piece of a macro face.', [0, 3], 1),
  pieces: wholeNumber('Pieces per face', 'Along each direction of a macro face.', [1, 256], 1),
  refinement: wholeNumber(
    'Local refinement',
    'How often the local problems halve the cells of the mesh.',
    [0, 6],
    0,
  ),
};

export const LOCAL_DEGREE: OptionSchema = {
  localDegree: wholeNumber(
    'Local degree',
    'k, of the pressure in the local problems. 0 picks one that is safe for the face degree.',
    [0, 6],
    0,
  ),
};

const RECURSION: OptionSchema = {
  innerBoxes: wholeNumber(
    'Inner boxes',
    'Above 1, each local problem is solved by MHM again, with so many boxes along each axis.',
    [1, 16],
    1,
  ),
  innerPieces: wholeNumber('Inner pieces', 'Pieces per face of the inner boxes.', [1, 256], 1),
};

function multiscale(
  variant: keyof typeof Variants,
  record: Pick<Method, 'id' | 'label' | 'description' | 'options' | 'conservative'>,
): Method {
  return {
    conservative: false,
    ...record,
    options: { ...record.options, ...WORKERS_OPTION },
    group: 'Multiscale',
    runsOnGpu: () => false,
    accepts: acceptsMacroCells,
    solve: async (problem, context) => (await import('./variants.ts'))[variant](problem, context),
  };
}

export const MULTISCALE_DARCY: readonly Method[] = [
  multiscale('primal', {
    id: 'mhm',
    label: 'MHM, primal local problems',
    description:
      'A few fluxes on each coarse face, with basis functions that local problems fit to the ' +
      'rock. Macro cells balance; the cells within them do not.',
    options: { ...MACRO_OPTIONS, ...SKELETON, ...LOCAL_DEGREE, ...RECURSION },
  }),
  multiscale('mixed', {
    id: 'mhm-rt0',
    label: 'MHM, RT0 local problems',
    description:
      'Local problems by RT0, so that every cell balances. With a piece for each fine face it is ' +
      'the fine RT0 solution.',
    conservative: true,
    options: { ...MACRO_OPTIONS, ...SKELETON, ...RECURSION },
  }),
  multiscale('petrovGalerkin', {
    id: 'pgmhm',
    label: 'Petrov-Galerkin MHM',
    description: 'MHM with a term in the jumps of the pressure, which also enriches the flux.',
    options: {
      ...MACRO_OPTIONS,
      ...SKELETON,
      ...LOCAL_DEGREE,
      alpha: {
        kind: 'number',
        label: 'α',
        description: 'The weight of the jumps. 0 is MHM; above 1 the method may break down.',
        min: 0,
        max: 100,
        default: 0.1,
        keepsMemory: true,
      },
      pressure: {
        kind: 'choice',
        label: 'Pressure',
        description: 'Whether it includes the response to the flux that the jumps add.',
        choices: [
          { id: 'plain', label: 'Plain' },
          { id: 'enriched', label: 'Enriched' },
        ],
        default: 'plain',
        keepsMemory: true,
      },
    },
  }),
  multiscale('primalHybrid', {
    id: 'primal-hybrid',
    label: 'Primal hybrid (Raviart-Thomas)',
    description:
      'Broken polynomials tied by fluxes on faces: MHM with one element in a macro cell.',
    conservative: true,
    options: { degree: SKELETON.degree, ...LOCAL_DEGREE },
  }),
  multiscale('subgrid', {
    id: 'subgrid-upscaling',
    label: 'Subgrid upscaling (Arbogast)',
    description: 'A linear flux on each coarse face and RT0 within: every cell balances.',
    conservative: true,
    options: MACRO_OPTIONS,
  }),
  multiscale('chenHou', {
    id: 'mixed-msfem',
    label: 'Mixed MsFEM (Chen-Hou)',
    description: 'One flux on each coarse face. Sources are spread over their macro cells.',
    options: MACRO_OPTIONS,
  }),
  multiscale('coarse', {
    id: 'coarse-rt0',
    label: 'Coarse RT0',
    description:
      'What MHM improves on: RT0 on the macro cells, each with the mean of 1/K and of its sources.',
    options: MACRO_OPTIONS,
  }),
];
