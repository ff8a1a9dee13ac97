import type { Scene, SolverSpec } from '../../scene/types.ts';

const INSIDE = 'x > 5 && x < 10 && y > 5 && y < 10';

/** Section 5.3: the square (0, 20)² in 800 triangles, with a block of other rock at (5, 10)². */
export function blockScene({ contrast = 1, storage = 1, step = 0.1, steps = 1 } = {}): Scene {
  return {
    version: 1,
    title: 'A permeable block',
    parameters: { contrast },
    mesh: { grid: [20, 20], size: [20, 20] },
    permeability: `${INSIDE} ? contrast : 1`,
    storage: `${INSIDE} ? ${storage} : 1`,
    boundary: { xmin: { pressure: 1 }, ymin: { pressure: 1 } },
    time: { step, end: steps * step },
  };
}

/** The same rock with steady flow from left to right. */
export function throughFlowScene(contrast: number): Scene {
  const { version, title, parameters, mesh, permeability } = blockScene({ contrast });
  const boundary = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };
  return { version, title, parameters, mesh, permeability, boundary };
}

export const DIRECT: SolverSpec = { options: { solver: 'direct' } };
