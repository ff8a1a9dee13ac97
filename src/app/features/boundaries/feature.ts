import { SquareDashedMousePointer, Tag } from 'lucide-react';
import { type Feature, hasPlaneMesh, viewSwitch } from '../../api.ts';
import { pieceNear, useEditing } from './conditions.ts';
import { BoundaryLabels, BoundaryLines, BoundaryPopover } from './overlays.tsx';
import { BoundarySection } from './section.tsx';

const showLabels = viewSwitch('boundaryLabels', true);

export default {
  tools: [
    {
      id: 'boundary',
      order: 30,
      label: 'Boundary',
      icon: SquareDashedMousePointer,
      shortcut: 'd',
      cursor: 'default',
      hint: 'Click a boundary to set its pressure or its flow.',
      begin(pointer) {
        const piece = pieceNear(pointer);
        return piece && { end: () => useEditing.setState({ name: piece.name, at: pointer.world }) };
      },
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
      id: 'boundaries',
      panel: 'model',
      order: 30,
      title: 'Boundaries',
      Component: BoundarySection,
    },
  ],
} satisfies Feature;
