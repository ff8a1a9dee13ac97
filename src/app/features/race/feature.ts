import { Flag } from 'lucide-react';
import { lazy } from 'react';
import { currentModel, type Feature, navigate } from '../../api.ts';

const applies = (): boolean => currentModel() !== undefined;

export default {
  pages: [
    { id: 'race', title: 'Race of solvers', applies, Component: lazy(() => import('./page.tsx')) },
  ],
  commands: [
    {
      id: 'race',
      order: 210,
      menu: 'explore',
      label: 'Race of solvers',
      icon: Flag,
      applies,
      run: () => navigate('race'),
    },
  ],
  figures: [
    { id: 'race', Component: lazy(() => import('./race-figure.tsx')) },
    { id: 'unbalanced-load', Component: lazy(() => import('./unbalanced-figure.tsx')) },
  ],
} satisfies Feature;
