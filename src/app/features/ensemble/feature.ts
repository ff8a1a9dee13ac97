import { Dices } from 'lucide-react';
import { lazy } from 'react';
import { currentModel, type Feature, navigate } from '../../api.ts';

const applies = (): boolean => currentModel() !== undefined;

export default {
  pages: [
    { id: 'ensemble', title: 'Ensemble', applies, Component: lazy(() => import('./page.tsx')) },
  ],
  commands: [
    {
      id: 'ensemble',
      order: 200,
      menu: 'explore',
      label: 'Ensemble or sweep',
      icon: Dices,
      applies,
      run: () => navigate('ensemble'),
    },
  ],
} satisfies Feature;
