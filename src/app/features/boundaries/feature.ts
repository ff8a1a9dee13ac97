import { SquareDashedMousePointer, Tag } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, hasPlaneMesh, viewSwitch } from '../../api.ts';
import { onStep } from '../model/steps.ts';
import { BoundaryLabels, BoundaryLines, BoundaryPopover } from './overlays.tsx';
import { beginBoundary } from './stretch-gesture.ts';

const showLabels = viewSwitch('boundaryLabels', true);

export default {
  scope: 'any',
  tools: [
    {
      id: 'boundary',
      order: 30,
      label: 'Boundary',
      icon: SquareDashedMousePointer,
      shortcut: 'd',
      cursor: 'default',
      hint: 'Click a boundary to set its condition. Drag along it for a part.',
      begin: beginBoundary,
    },
  ],
  layers: [
    {
      id: 'boundary-labels',
      order: 95,
      label: 'Boundary labels',
      icon: Tag,
      visible: showLabels,
      applies: hasPlaneMesh,
    },
  ],
  overlays: [
    { id: 'boundary-lines', order: 60, Component: BoundaryLines },
    { id: 'boundary-labels', order: 80, Component: BoundaryLabels, applies: showLabels.get },
    { id: 'boundary-editor', order: 81, Component: BoundaryPopover },
  ],
  sections: [
    {
      ...onStep('drive'),
      id: 'boundaries',
      order: 30,
      title: 'Boundaries',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
} satisfies Feature;
