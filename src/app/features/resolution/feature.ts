import { lazy } from 'react';
import type { Feature } from '../../api.ts';

export default {
  sections: [
    {
      id: 'resolution',
      panel: 'model',
      order: 10,
      title: 'Mesh',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
} satisfies Feature;
