import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { SAMPLING } from '../conforming/method.ts';
import { acceptsShapes } from '../dual-graph/arcs.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

export const condensed: Method = {
  id: 'condensed',
  label: 'Condensed RT0',
  description:
    'The hybridised system written down directly, with no local inverse, and a second-order ' +
    'pressure from its multipliers. Triangles, in a plane or on sheets in space.',
  options: {
    pressure: {
      kind: 'choice',
      label: 'Pressure in cells',
      description: 'Linear through the pressures on the edges, or the constant of RT0.',
      choices: [
        { id: 'facets', label: 'Facets (second order)' },
        { id: 'steps', label: 'Steps (first order)' },
      ],
      default: 'facets',
    },
    ...SAMPLING,
    ...NETWORK_OPTIONS,
  },
  joinsSheets: true,
  runsOnGpu: networkRunsOnGpu,
  accepts: (problem) => acceptsShapes(problem, [TRIANGLE], 'triangles'),
  solve: async (...run) => (await import('./condensed.ts')).solveCondensed(...run),
};

export const mortar: Method = {
  id: 'mortar',
  label: 'Mortar RT0',
  description:
    'Hybridised RT0 on fractures that were meshed one by one, joined by mortars where they meet.',
  options: {
    rule: {
      kind: 'choice',
      label: 'Shared edges',
      description:
        'What an edge on several intersections does. Averaging, as published, can stop the flow ' +
        'where three fractures share a line; pairwise refuses such an edge.',
      choices: [
        { id: 'repaired', label: 'One master (repaired)' },
        { id: 'averaged', label: 'Averaged (as published)' },
        { id: 'pairwise', label: 'Pairwise only' },
      ],
      default: 'repaired',
    },
    master: {
      kind: 'choice',
      label: 'Master side',
      description:
        'Which fracture keeps its heads on an intersection. Among equals, the earlier counts as coarser.',
      choices: [
        { id: 'coarser', label: 'The coarser' },
        { id: 'finer', label: 'The finer' },
      ],
      default: 'coarser',
    },
    ...NETWORK_OPTIONS,
  },
  joinsSheets: true,
  joinsSeams: true,
  runsOnGpu: networkRunsOnGpu,
  accepts: () => true,
  solve: async (...run) => (await import('./mortar.ts')).solveMortar(...run),
};
