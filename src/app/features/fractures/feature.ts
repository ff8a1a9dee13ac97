import { Zap } from 'lucide-react';
import { lazy } from 'react';
import { currentScene, type Feature, hasPlaneMesh } from '../../api.ts';
import { lazyTool, onStep, takeTool, whileActive, whileChosen } from '../model/steps.ts';

const hasFractures = (): boolean => Boolean(currentScene().fractures?.sets.length);
const isOffered = (): boolean => hasFractures() || whileChosen('fracture')();

export default {
  tools: [
    {
      id: 'fracture',
      order: 37,
      label: 'Fracture',
      icon: Zap,
      shortcut: 'f',
      hint: 'Drag to draw a fracture. Drag its ends or its middle to move it.',
      applies: isOffered,
      ...lazyTool(() => import('./tool.tsx')),
    },
  ],
  overlays: [
    {
      id: 'fractures',
      order: 45,
      applies: isOffered,
      Component: lazy(() => import('./overlay.tsx')),
    },
  ],
  widgets: [
    {
      id: 'fractures',
      place: 'corner',
      applies: hasFractures,
      Component: lazy(() => import('./legend.tsx')),
    },
  ],
  sections: [
    {
      ...onStep('medium'),
      id: 'fractures',
      order: 80,
      title: 'Fractures',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
  figures: [{ id: 'fracture-head', Component: lazy(() => import('./profile.tsx')) }],
  commands: [
    {
      id: 'draw-fracture',
      menu: 'edit',
      order: 250,
      label: 'Draw a fracture',
      icon: Zap,
      shortcut: 'f',
      applies: () => hasPlaneMesh() && !isOffered(),
      run: () => takeTool('fracture'),
    },
    {
      id: 'delete-fracture',
      label: 'Delete the fracture',
      shortcut: ['delete', 'backspace'],
      applies: whileActive('fracture'),
      run: async () => (await import('./sets.ts')).removeSet(),
    },
  ],
} satisfies Feature;
