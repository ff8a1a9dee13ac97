import { BookCheck } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, navigate } from '../../api.ts';

export default {
  scope: 'any',
  pages: [{ id: 'reproduce', title: 'Reproduce', Component: lazy(() => import('./page.tsx')) }],
  commands: [
    {
      id: 'reproduce',
      order: 2,
      menu: 'explore',
      label: 'Reproduce the papers',
      icon: BookCheck,
      run: () => navigate('reproduce'),
    },
  ],
} satisfies Feature;
