import { QUADRILATERAL, TRIANGLE } from '../../mesh/shapes.ts';
import type { Method } from '../../problem/types.ts';
import { acceptsShapes } from '../dual-graph/arcs.ts';
import { NETWORK_OPTIONS, networkRunsOnGpu } from '../network/solve.ts';

function mixedMethod(name: 'RT' | 'BDM', degree: number, description: string): Method {
  return {
    id: `${name.toLowerCase()}${degree}`,
    label: `${name}${degree} (${name === 'RT' ? 'Raviart-Thomas' : 'Brezzi-Douglas-Marini'})`,
    description,
    group: 'Higher-order mixed',
    options: NETWORK_OPTIONS,
    runsOnGpu: networkRunsOnGpu,
    accepts: (problem) =>
      name === 'RT'
        ? acceptsShapes(problem, [TRIANGLE, QUADRILATERAL], 'triangles or quadrilaterals')
        : acceptsShapes(problem, [TRIANGLE], 'triangles'),
    solve: async (problem, context) =>
      (await import('./solve.ts')).solveMixed(problem, name, degree, context),
  };
}

export const rt1 = mixedMethod(
  'RT',
  1,
  'Two fluxes on each edge and linear pressures: second order in both. Triangles and quadrilaterals.',
);
export const rt2 = mixedMethod(
  'RT',
  2,
  'Three fluxes on each edge and quadratic pressures: third order in both. Triangles and quadrilaterals.',
);
export const bdm1 = mixedMethod(
  'BDM',
  1,
  'Linear velocities, of second order, with one pressure in each cell, of first. Triangles.',
);
