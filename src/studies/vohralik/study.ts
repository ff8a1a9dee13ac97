import type { Study } from '../types.ts';
import { bookScene } from './book.ts';
import { fieldRows } from './field.ts';
import { identityRows } from './identities.ts';
import { tableRows } from './tables.ts';

const ERRORS = { xLabel: 'N', yLabel: 'Error on the first sheet', logX: true, logY: true };

export const vohralikPolygons: Study = {
  id: 'vohralik-polygons',
  title: 'Mixed and nonconforming elements on a system of polygons',
  citation:
    'M. Vohralík, J. Maryška and O. Severýn, Mixed and nonconforming finite element methods on a ' +
    'system of polygons, preprint.',
  plots: [
    { id: 'table4', title: 'Four sheets on one edge', ...ERRORS },
    { id: 'table2', title: 'Two sheets', ...ERRORS },
    {
      id: 'channels',
      title: 'Flow gathers in channels',
      xLabel: 'σ of ln K',
      yLabel: 'Share of the area with half the flow',
    },
  ],
  scene: bookScene(8),

  async *run(context) {
    yield* tableRows(context);
    yield* identityRows(context);
    yield* fieldRows(context);
  },
};
