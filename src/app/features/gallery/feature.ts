import { LayoutGrid } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, navigate } from '../../api.ts';

export default {
  scope: 'any',
  pages: [{ id: 'gallery', title: 'Gallery', Component: lazy(() => import('./page.tsx')) }],
  commands: [
    {
      id: 'gallery',
      order: 0,
      menu: 'explore',
      label: 'Gallery',
      icon: LayoutGrid,
      run: () => navigate('gallery'),
    },
  ],
} satisfies Feature;
