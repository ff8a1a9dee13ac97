import { lazy } from 'react';
import type { Feature } from '../../api.ts';

export default {
  sections: [
    {
      id: 'medium',
      panel: 'model',
      order: 20,
      title: 'Medium',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
} satisfies Feature;
