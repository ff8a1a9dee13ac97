import { Columns2, Pin } from 'lucide-react';
import { lazy } from 'react';
import { currentModel, type Feature, navigate } from '../../api.ts';

const applies = (): boolean => currentModel() !== undefined;

export default {
  scope: 'any',
  pages: [
    { id: 'compare', title: 'Compare', applies, Component: lazy(() => import('./page.tsx')) },
  ],
  commands: [
    {
      id: 'compare',
      order: 100,
      menu: 'explore',
      label: 'Compare',
      icon: Columns2,
      applies,
      run: () => navigate('compare'),
    },
    {
      id: 'pin',
      order: 101,
      menu: 'explore',
      label: 'Pin this scene to compare with',
      icon: Pin,
      applies,
      run: async () => (await import('./sides.ts')).pin(),
    },
  ],
} satisfies Feature;
