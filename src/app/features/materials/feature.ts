import { Shapes } from 'lucide-react';
import { lazy } from 'react';
import { currentPhysics, type Feature, hasPlaneMesh, viewSwitch } from '../../api.ts';

const shown = viewSwitch('materials', true);
const offered = (): boolean => currentPhysics()?.scopes.rock === false && hasPlaneMesh();

export default {
  scope: 'any',
  layers: [
    {
      id: 'materials',
      order: 40,
      label: 'Edges of materials',
      icon: Shapes,
      visible: shown,
      applies: offered,
    },
  ],
  overlays: [
    {
      id: 'materials',
      order: 18,
      applies: () => shown.get() && offered(),
      Component: lazy(() => import('./overlay.tsx')),
    },
  ],
} satisfies Feature;
