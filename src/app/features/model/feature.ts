import { Box, Braces, FilePlus } from 'lucide-react';
import { lazy } from 'react';
import { currentScene, type Feature, showDialog } from '../../api.ts';
import { SourceDock, useSourceOpen } from './source-dock.tsx';
import { onStep } from './steps.ts';
import './model.css';

const NewScene = lazy(() => import('./new-scene.tsx'));

export default {
  scope: 'any',
  panels: [
    {
      id: 'model',
      order: 20,
      label: 'Model',
      icon: Box,
      Component: lazy(() => import('./step-switch.tsx')),
    },
  ],
  sections: [
    {
      ...onStep('scene'),
      id: 'about',
      order: 10,
      title: 'Scene',
      Component: lazy(() => import('./scene-section.tsx')),
    },
    {
      id: 'parameters',
      panel: 'model',
      order: 25,
      title: 'Parameters',
      applies: () => Object.keys(currentScene().parameters ?? {}).length > 0,
      Component: lazy(() => import('./parameter-section.tsx')),
    },
  ],
  widgets: [{ id: 'scene-source', place: 'dock', Component: SourceDock }],
  commands: [
    {
      id: 'new',
      order: -20,
      menu: 'file',
      label: 'New scene…',
      icon: FilePlus,
      run: () => showDialog(NewScene),
    },
    {
      id: 'scene-source',
      order: 150,
      menu: 'edit',
      label: 'Edit as JSON',
      icon: Braces,
      shortcut: 'j',
      run: () => useSourceOpen.setState((open) => !open),
    },
  ],
} satisfies Feature;
