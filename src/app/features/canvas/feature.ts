import { Hand, Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { lazy } from 'react';
import { camera, currentModel, type Feature, hasPlaneMesh } from '../../api.ts';
import { zoomBy } from '../../stage/projection.ts';
import { ZOOM_STEP, ZoomControls } from './zoom-controls.tsx';

// three is the largest part of the app: it loads beside the worker, and not before it.
const planeStage = import('../../stage/plane-stage.tsx');

const zoom = { menu: 'view', applies: () => currentModel() !== undefined } as const;

export default {
  scope: 'any',
  stages: [
    {
      id: 'plane',
      order: 100,
      Component: lazy(() => planeStage),
      applies: () => !currentModel() || hasPlaneMesh(),
    },
  ],
  tools: [
    {
      id: 'pan',
      order: 0,
      label: 'Pan',
      icon: Hand,
      shortcut: 'h',
      cursor: 'grab',
      hint: 'Drag to move the view. Scroll or pinch to zoom.',
    },
  ],
  overlays: [{ id: 'zoom', order: 100, Component: ZoomControls }],
  commands: [
    {
      ...zoom,
      id: 'zoom-in',
      order: 0,
      label: 'Zoom in',
      icon: ZoomIn,
      shortcut: ['+', '='],
      run: () => zoomBy(ZOOM_STEP),
    },
    {
      ...zoom,
      id: 'zoom-out',
      order: 1,
      label: 'Zoom out',
      icon: ZoomOut,
      shortcut: '-',
      run: () => zoomBy(1 / ZOOM_STEP),
    },
    {
      ...zoom,
      id: 'fit',
      order: 2,
      label: 'Fit the domain',
      icon: Maximize,
      shortcut: '0',
      run: () => camera.set(null),
    },
  ],
} satisfies Feature;
