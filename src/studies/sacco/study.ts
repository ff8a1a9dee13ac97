import type { Study } from '../types.ts';
import { ACTIVE, columnScene, INACTIVE } from './cases.ts';
import { convergenceRows, exactRows, formsRow } from './convergence.ts';
import { layerRows, tensorRows } from './layers.ts';

export const saccoInterface: Study = {
  id: 'sacco-interface',
  title: 'Advection, diffusion and reaction across a selective interface',
  citation:
    'R. Sacco, A. G. Mauri and G. Guidoboni, A stabilized dual mixed hybrid finite element method with Lagrange multipliers for three-dimensional elliptic problems with internal interfaces',
  plots: [
    ...['Inactive', 'Active'].map((id) => ({
      id,
      title: `${id} interface`,
      xLabel: 'h',
      yLabel: 'Error',
      logX: true,
      logY: true,
    })),
    {
      id: 'layer',
      title: 'One cell from the outlet',
      xLabel: 'Cell Péclet number',
      yLabel: 'Mean concentration',
      logX: true,
    },
  ],
  scene: {
    ...columnScene(ACTIVE, 8, { options: { stabilisation: 'none' } }),
    title: 'A membrane across a cube',
    permeability: 1,
  },
  async *run(context) {
    yield* exactRows();
    yield* convergenceRows('Inactive', INACTIVE, context);
    yield* convergenceRows('Active', ACTIVE, context);
    yield await formsRow(context);
    yield* tensorRows();
    yield* layerRows(4, context);
    if (context.full) yield* layerRows(16, context);
  },
};
