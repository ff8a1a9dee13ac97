import { CircleDot } from 'lucide-react';
import { lazy } from 'react';
import { currentScene, type Feature } from '../../api.ts';
import { lazyTool, onStep, whileActive } from '../model/steps.ts';
import { areSources } from './sources.ts';

export default {
  scope: 'wells',
  tools: [
    {
      id: 'well',
      order: 35,
      get label() {
        return areSources() ? 'Point source' : 'Well';
      },
      icon: CircleDot,
      shortcut: 'w',
      get hint() {
        return `Click to ${areSources() ? 'place a source' : 'drill a well'}. Drag one to move it.`;
      },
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
      get title() {
        return areSources() ? 'Point sources' : 'Wells';
      },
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
