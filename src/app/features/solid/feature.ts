import { Brush, Eraser, Grid3x3, Rotate3d, SquareDashedMousePointer } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import { camera, type Command, currentModel, type Feature, hasPlaneMesh } from '../../api.ts';
import { showMesh } from '../../state/view.ts';
import { BrushOptions, EraserOptions } from '../brush/options.tsx';
import { currentPaint } from '../brush/settings.ts';
import type * as Controls from './controls.tsx';
import { layerCount, stepLayer } from './cut.ts';
import { beginBoundary, beginOrbit, beginPaint } from './gestures.ts';
import { HOME, orbit } from './settings.ts';

const stages = ['solid'];

function isSolid(): boolean {
  return currentModel() !== undefined && !hasPlaneMesh();
}

function control(name: keyof typeof Controls): ComponentType {
  return lazy(async () => ({ default: (await import('./controls.tsx'))[name] }));
}

const viewpoints = (
  [
    ['Look from above', { azimuth: 0, elevation: 90 }],
    ['Look along y', { azimuth: 0, elevation: 0 }],
    ['Look along x', { azimuth: 90, elevation: 0 }],
    ['Look from a corner', HOME],
  ] as const
).map(([label, angles], k): Command => ({
  id: `viewpoint-${k + 1}`,
  label,
  menu: 'view',
  order: 300 + k,
  shortcut: `${k + 1}`,
  applies: isSolid,
  run() {
    orbit.set(angles);
    camera.set(null);
  },
}));

const layered = { menu: 'view', applies: () => layerCount(currentModel()?.mesh) > 1 } as const;

export default {
  scope: 'any',
  stages: [{ id: 'solid', applies: isSolid, Component: lazy(() => import('./stage.tsx')) }],
  tools: [
    {
      id: 'orbit',
      order: 0,
      stages,
      label: 'Orbit',
      icon: Rotate3d,
      shortcut: 'h',
      cursor: 'grab',
      get hint() {
        return currentModel()?.mesh.sheets
          ? 'Drag to turn. Click a fracture to unfold its mesh.'
          : 'Drag to turn the rock. Scroll or pinch to zoom.';
      },
      Options: control('OrbitOptions'),
      begin: beginOrbit,
    },
    {
      id: 'solid-brush',
      order: 10,
      stages,
      label: 'Brush',
      icon: Brush,
      shortcut: 'b',
      hint: 'Drag on a side, a slice or a layer to paint the rock there.',
      Options: BrushOptions,
      begin: (pointer) => beginPaint(pointer, currentPaint(pointer.alt)),
    },
    {
      id: 'solid-eraser',
      order: 20,
      stages,
      label: 'Eraser',
      icon: Eraser,
      shortcut: 'e',
      hint: 'Drag over paint to bring back the rock.',
      Options: EraserOptions,
      begin: (pointer) => beginPaint(pointer, currentPaint(true)),
    },
    {
      id: 'solid-boundary',
      order: 30,
      stages,
      label: 'Boundary',
      icon: SquareDashedMousePointer,
      shortcut: 'd',
      cursor: 'default',
      hint: 'Click a side to set its condition. Drag to reach the far ones.',
      begin: beginBoundary,
    },
  ],
  layers: [
    {
      id: 'solid-mesh',
      order: 90,
      label: 'Mesh',
      icon: Grid3x3,
      shortcut: 'm',
      visible: showMesh,
      applies: isSolid,
    },
  ],
  sections: [
    {
      id: 'solid',
      panel: 'view',
      order: 5,
      title: '3D',
      applies: isSolid,
      Component: control('SolidControls'),
    },
    {
      id: 'threshold',
      scope: 'rock',
      panel: 'view',
      order: 6,
      title: 'Threshold',
      collapsed: true,
      applies: isSolid,
      Component: control('ThresholdControls'),
    },
    {
      id: 'clipping',
      panel: 'view',
      order: 7,
      title: 'Clipping',
      collapsed: true,
      applies: isSolid,
      Component: control('ClipControls'),
    },
  ],
  commands: [
    ...viewpoints,
    {
      ...layered,
      id: 'layer-up',
      order: 310,
      label: 'Layer above',
      shortcut: '.',
      run: () => stepLayer(1),
    },
    {
      ...layered,
      id: 'layer-down',
      order: 311,
      label: 'Layer below',
      shortcut: ',',
      run: () => stepLayer(-1),
    },
  ],
} satisfies Feature;
