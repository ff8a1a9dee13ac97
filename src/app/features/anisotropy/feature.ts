import { Orbit } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, hasPlaneMesh } from '../../api.ts';
import { BrushRing } from '../brush/overlays.tsx';
import { lazyTool, whileActive, whileChosen } from '../model/steps.ts';
import { showEllipses, takeAnisotropyBrush } from './settings.ts';

export default {
  scope: 'rock',
  tools: [
    {
      id: 'anisotropy',
      order: 15,
      label: 'Anisotropy brush',
      icon: Orbit,
      hint: 'Drag to paint a grain: water passes more easily along it than across.',
      applies: whileChosen('anisotropy'),
      ...lazyTool(() => import('./tool.tsx')),
    },
  ],
  layers: [
    {
      id: 'ellipses',
      order: 85,
      label: 'Permeability ellipses',
      icon: Orbit,
      visible: showEllipses,
      applies: hasPlaneMesh,
    },
  ],
  overlays: [
    {
      id: 'ellipses',
      order: 25,
      applies: showEllipses.get,
      Component: lazy(() => import('./ellipses.tsx')),
    },
    { id: 'anisotropy-ring', order: 90, Component: BrushRing, applies: whileActive('anisotropy') },
  ],
  commands: [
    {
      id: 'paint-anisotropy',
      order: 110,
      menu: 'edit',
      label: 'Paint anisotropy',
      icon: Orbit,
      shortcut: 'n',
      applies: hasPlaneMesh,
      run: takeAnisotropyBrush,
    },
  ],
} satisfies Feature;
