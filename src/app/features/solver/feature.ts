import { Cpu } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../api.ts';
import { BackendBadge } from './backend.tsx';

export default {
  scope: 'any',
  panels: [{ id: 'solver', order: 90, label: 'Solver', icon: Cpu }],
  sections: [
    {
      id: 'method',
      panel: 'solver',
      order: 10,
      title: 'Method',
      Component: lazy(() => import('./method.tsx')),
    },
    {
      id: 'report',
      scope: 'darcy',
      panel: 'solver',
      order: 20,
      title: 'Last solve',
      Component: lazy(() => import('./report.tsx')),
    },
  ],
  widgets: [{ id: 'backend', place: 'topBar', Component: BackendBadge }],
} satisfies Feature;
