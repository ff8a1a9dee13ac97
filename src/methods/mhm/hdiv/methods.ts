import type { OptionSchema } from '../../../core/options.ts';
import type { Method } from '../../../problem/types.ts';
import { adaptiveOptions } from '../adaptivity.ts';
import {
  acceptsMacroCells,
  choice,
  MACRO_OPTIONS,
  wholeNumber,
  WORKERS_OPTION,
} from '../options.ts';

/** The most elements that adaptive cells start from, and grow to. */
export const MAX_ELEMENTS = 30_000;

function degrees(interior: number): OptionSchema {
  return {
    degree: wholeNumber('Face degree', 'k, of the flux on each piece of a macro face.', [0, 5], 1),
    interiorDegree: wholeNumber(
      'Interior degree',
      'Of the pressure and the velocity inside the cells: at least the face degree.',
      [0, 5],
      interior,
    ),
  };
}

const ENRICH = choice('Raised inside', 'What reaches the interior degree in a macro cell.', {
  bubbles: 'Bubbles of each cell',
  all: 'Fine faces too',
});
const BOUNDARY = [
  'Boundary faces',
  'How finely the flux is resolved where it is not given.',
] as const;
const [COARSE, FINE] = ['As inner faces', 'As the mesh'];

const ADAPTIVE: OptionSchema = {
  ...adaptiveOptions(0.2),
  goal: {
    kind: 'number',
    label: 'Goal',
    description: 'Stop once the estimate is this share of the velocity, both weighted by 1/K.',
    min: 0,
    max: 1,
    default: 0,
    keepsMemory: true,
  },
  sourceTerm: choice('Source term', 'What weighs the part of the source that the pressures miss.', {
    micro: 'Poincaré, each cell',
    macro: 'Poincaré, macro cells',
    none: 'Nothing (no bound)',
  }),
};

const COMMON = { group: 'Multiscale', runsOnGpu: () => false, accepts: acceptsMacroCells } as const;

export const MULTISCALE_HDIV: readonly Method[] = [
  {
    ...COMMON,
    id: 'mhm-hdiv',
    label: 'MHM-H(div)',
    description:
      'Mixed local problems of any degree: the velocity is continuous across every face and ' +
      'every cell balances, however coarse the skeleton.',
    options: {
      ...MACRO_OPTIONS,
      ...degrees(1),
      pieces: wholeNumber('Pieces per face', 'Along each direction of a macro face.', [1, 256], 1),
      refinement: wholeNumber('Local refinement', 'How often each cell is halved.', [0, 6], 0),
      enrich: ENRICH,
      boundaryFaces: choice(...BOUNDARY, { coarse: COARSE, fine: FINE }),
      route: choice('Assembly', 'Two routes to the same solution.', {
        condensed: 'Condense cells, then macro cells',
        basis: 'Mixed basis functions',
      }),
      ...WORKERS_OPTION,
    },
    solve: async (problem, context) => (await import('./solve.ts')).solveHdiv(problem, context),
  },
  {
    ...COMMON,
    id: 'mhm-hdiv-faces',
    label: 'MHM-H(div), adaptive faces',
    description:
      'Bounds the error of the velocity, and halves the pieces round the macro cells that hold ' +
      'most of it.',
    options: {
      ...MACRO_OPTIONS,
      ...degrees(2),
      ...ADAPTIVE,
      enrich: ENRICH,
      boundaryFaces: choice(...BOUNDARY, { fine: FINE, coarse: COARSE }),
      ...WORKERS_OPTION,
    },
    solve: async (problem, context) =>
      (await import('./adapt/faces.ts')).adaptFaces(problem, context),
  },
  {
    ...COMMON,
    id: 'mhm-hdiv-cells',
    label: 'MHM-H(div), adaptive cells',
    description:
      'Each cell is a macro cell. Those that hold most of the estimated error are cut in four, ' +
      'with hanging nodes. Start from a coarse plane mesh.',
    options: { ...degrees(2), ...ADAPTIVE, ...WORKERS_OPTION },
    accepts: ({ mesh }) => {
      if (mesh.dimension !== 2 || mesh.axes.length !== 2) return 'it needs a plane mesh';
      return (
        mesh.cellCount <= MAX_ELEMENTS ||
        `it refines a coarse mesh, and this one has more than ${MAX_ELEMENTS} cells`
      );
    },
    solve: async (problem, context) =>
      (await import('./adapt/cells.ts')).adaptCells(problem, context),
  },
];
