import { lazy } from 'react';
import { currentModel, type Feature, type PanelSection } from '../../api.ts';

const Band = lazy(() => import('./band.tsx'));
const Trade = lazy(() => import('./trade.tsx'));

const under = (method: string): Omit<PanelSection, 'id' | 'title' | 'Component'> => ({
  panel: 'solver',
  order: 30,
  collapsed: true,
  applies: (): boolean => currentModel()?.scene.solver?.method === method,
});

export default {
  sections: [
    {
      id: 'band',
      title: 'Spectrum and round-off',
      Component: Band,
      ...under('constraint-preconditioned'),
    },
    { id: 'trade', title: 'The bases compared', Component: Trade, ...under('dual-variable') },
  ],
  figures: [
    { id: 'constraint-band', Component: Band },
    { id: 'basis-trade', Component: Trade },
  ],
} satisfies Feature;
