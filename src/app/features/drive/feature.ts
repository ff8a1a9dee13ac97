import { lazy } from 'react';
import type { Feature } from '../../api.ts';
import { onStep } from '../model/steps.ts';

export default {
  scope: 'drive',
  sections: [
    {
      ...onStep('drive'),
      id: 'recharge',
      order: 40,
      title: 'Recharge and gravity',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
} satisfies Feature;
