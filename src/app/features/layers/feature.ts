import { Grid3x3, Layers, MoveUpRight, Waves } from 'lucide-react';
import { currentPhysics, type Feature, hasPlaneMesh } from '../../api.ts';
import { deformationScale } from '../../stage/motion.ts';
import { showArrows, showContours, showMesh, smoothColours } from '../../state/view.ts';
import { Arrows } from './arrows.tsx';
import { FieldSection, ScaleSection } from './colour-section.tsx';
import { LayerSection } from './layer-section.tsx';

/** A deformed shape shows the displacement already, and arrows would stand beside it. */
function hasArrows(): boolean {
  const fields = currentPhysics()?.fields;
  return fields
    ? fields.some(({ type }) => type === 'vector') && !deformationScale()
    : hasPlaneMesh();
}

export default {
  scope: 'any',
  panels: [{ id: 'view', order: 10, label: 'View', icon: Layers }],
  sections: [
    { id: 'colour', panel: 'view', order: 10, title: 'Colour', Component: FieldSection },
    { id: 'layers', panel: 'view', order: 20, title: 'Layers', Component: LayerSection },
    { id: 'scale', panel: 'view', order: 30, title: 'Colour scale', Component: ScaleSection },
  ],
  fields: [
    {
      id: 'permeability',
      scope: 'rock',
      order: 10,
      label: 'Permeability',
      query: 'layers/permeability',
      needs: 'problem',
      colourMap: 'rock',
      quantity: 'permeability',
    },
    {
      id: 'pressure',
      scope: 'drive',
      order: 20,
      label: 'Pressure',
      query: 'layers/pressure',
      needs: 'fields',
      argument: smoothColours.get,
      colourMap: 'water',
      quantity: 'pressure',
    },
    {
      id: 'speed',
      scope: 'darcy',
      order: 30,
      label: 'Speed',
      query: 'layers/speed',
      needs: 'fields',
      colourMap: 'inferno',
      quantity: 'velocity',
    },
    {
      id: 'defect',
      scope: 'flux',
      order: 40,
      label: 'Mass defect',
      query: 'layers/defect',
      needs: 'fields',
      colourMap: 'viridis',
    },
  ],
  layers: [
    {
      id: 'contours',
      order: 10,
      get label() {
        return currentPhysics() ? 'Contours' : 'Pressure contours';
      },
      icon: Waves,
      shortcut: 'c',
      visible: showContours,
      applies: hasPlaneMesh,
    },
    {
      id: 'arrows',
      order: 20,
      get label() {
        return currentPhysics() ? 'Arrows' : 'Flux arrows';
      },
      icon: MoveUpRight,
      shortcut: 'a',
      visible: showArrows,
      applies: hasArrows,
    },
    {
      id: 'mesh',
      order: 90,
      label: 'Mesh',
      icon: Grid3x3,
      shortcut: 'm',
      visible: showMesh,
      applies: hasPlaneMesh,
    },
  ],
  overlays: [
    { id: 'arrows', order: 20, Component: Arrows, applies: () => showArrows.get() && hasArrows() },
  ],
} satisfies Feature;
