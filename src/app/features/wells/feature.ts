import { CircleDot } from 'lucide-react';
import { lazy } from 'react';
import { currentScene, type Feature } from '../../api.ts';
import { lazyTool, onStep, whileActive } from '../model/steps.ts';

export default {
  scope: 'wells',
  tools: [
    {
      id: 'well',
      order: 35,
      label: 'Well',
      icon: CircleDot,
      shortcut: 'w',
      hint: 'Click to drill a well. Drag one to move it.',
      ...lazyTool(() => import('./tool.tsx')),
    },
  ],
  overlays: [
    {
      id: 'wells',
      order: 70,
      applies: () => Boolean(currentScene().wells?.length),
      Component: lazy(() => import('./markers.tsx')),
    },
  ],
  sections: [
    {
      ...onStep('drive'),
      id: 'wells',
      order: 35,
      title: 'Wells',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
  commands: [
    {
      id: 'delete-well',
      label: 'Delete the well',
      shortcut: ['delete', 'backspace'],
      applies: whileActive('well'),
      run: async () => (await import('./wells.ts')).removeWell(),
    },
  ],
} satisfies Feature;
