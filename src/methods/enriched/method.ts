import { choiceOption } from '../../core/options.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsShapes } from '../dual-graph/arcs.ts';

export const enriched: Method = {
  id: 'enriched',
  label: 'Enriched P1-P0',
  description:
    'The unstable pair, made stable by local problems and by a flux that follows the jumps in ' +
    'pressure. Triangles.',
  group: 'Other discretisations',
  conservative: false,
  options: {
    alpha: {
      kind: 'number',
      label: 'Stabilisation α',
      description:
        'The weight of the jumps in pressure. Meshes other than criss-cross want 1 to 30.',
      min: 1e-8,
      max: 1000,
      default: 0.1,
    },
    form: choiceOption('Form', "Whether Darcy's law also sees the flux that the jumps drive.", {
      symmetric: 'Symmetric',
      'non-symmetric': 'Non-symmetric',
    }),
    velocity: choiceOption(
      'Answer',
      'What is added to the nodal velocity and the cell pressure.',
      { nodal: 'Nothing', conservative: 'Conservative correction', enriched: 'Every enrichment' },
      'conservative',
    ),
    localDegree: {
      kind: 'number',
      label: 'Local degree',
      description: 'Of the pressure in the local problems.',
      min: 1,
      max: 3,
      integer: true,
      default: 1,
    },
    localRefine: {
      kind: 'number',
      label: 'Local refinement',
      description: 'How many times each triangle is cut in four for its local problem.',
      min: 0,
      max: 2,
      integer: true,
      default: 0,
    },
  },
  runsOnGpu: () => false,
  accepts(problem) {
    const { axes, dimension } = problem.mesh;
    if (dimension !== 2 || axes.length !== 2) return 'it needs a plane mesh';
    return acceptsShapes(problem, [TRIANGLE], 'triangles');
  },
  solve: async (problem, context) => (await import('./solve.ts')).solveEnriched(problem, context),
};
