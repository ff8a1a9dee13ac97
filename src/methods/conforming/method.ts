import type { OptionSchema } from '../../core/options.ts';
import { SEGMENT, TETRAHEDRON, TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsDualGraph, acceptsShapes } from '../dual-graph/arcs.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

/** For the methods that can follow K within a cell. */
export const SAMPLING: OptionSchema = {
  sampling: {
    kind: 'choice',
    label: 'K in cells',
    description: 'Whether a K that is one formula is taken at centroids, or averaged over cells.',
    choices: [
      { id: 'centroid', label: 'At the centroid' },
      { id: 'averaged', label: 'Averaged' },
    ],
    default: 'centroid',
  },
};

export const conforming: Method = {
  id: 'conforming',
  label: 'Conforming (P1, P2, Q1)',
  description:
    'Continuous pressures, the usual finite elements. Fluxes are repaired afterwards so that ' +
    'streamlines can be traced, but cells do not balance.',
  group: 'Other discretisations',
  conservative: false,
  options: {
    degree: {
      kind: 'number',
      label: 'Degree',
      description: 'k of P_k on triangles and tetrahedra, and of Q_k on boxes.',
      min: 1,
      max: 3,
      integer: true,
      default: 1,
    },
    walls: {
      kind: 'choice',
      label: 'Walls',
      description:
        'Whether a face with a given flux keeps the repaired flux, or gets the given one.',
      choices: [
        { id: 'leaky', label: 'As computed' },
        { id: 'sealed', label: 'Sealed' },
      ],
      default: 'leaky',
    },
    start: {
      kind: 'choice',
      label: 'At t = 0',
      description: 'In a transient scene, the first value of the nodes whose pressure is given.',
      choices: [
        { id: 'initial', label: 'Initial pressure' },
        { id: 'boundary', label: 'Boundary pressure' },
      ],
      default: 'initial',
    },
    ...NETWORK_OPTIONS,
  },
  runsOnGpu: networkRunsOnGpu,
  accepts: acceptsDualGraph,
  march: async (...run) => (await import('./march.ts')).marchConforming(...run),
  solve: async (problem, context) => (await import('./solve.ts')).solveConforming(problem, context),
};

export const crouzeixRaviart: Method = {
  id: 'crouzeix-raviart',
  label: 'Crouzeix-Raviart',
  description:
    'Linear pressures that are continuous only at the centres of faces. Its matrix is that of ' +
    'hybridised RT0. Triangles and tetrahedra.',
  group: 'Other discretisations',
  options: { ...SAMPLING, ...NETWORK_OPTIONS },
  joinsSheets: true,
  runsOnGpu: networkRunsOnGpu,
  accepts: (problem) =>
    acceptsShapes(problem, [SEGMENT, TRIANGLE, TETRAHEDRON], 'triangles or tetrahedra'),
  solve: async (problem, context) =>
    (await import('./solve.ts')).solveCrouzeixRaviart(problem, context),
};
