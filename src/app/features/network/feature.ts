import { lazy } from 'react';
import { currentModel, type Feature } from '../../api.ts';
import { useLoan } from '../../state/document.ts';
import { lazyPart, onStep } from '../model/steps.ts';
import { isNetwork, unfolded } from './settings.ts';

const step = { ...onStep('domain', isNetwork), scope: 'any' } as const;
const hasSheets = (): boolean => currentModel()?.mesh.sheets !== undefined;

export default {
  sections: [
    {
      ...step,
      id: 'network',
      order: 10,
      title: 'Fractures',
      Component: lazy(() => import('./fractures-section.tsx')),
    },
    {
      ...step,
      id: 'network-mesh',
      order: 20,
      title: 'Mesh',
      Component: lazy(() => import('./mesh-section.tsx')),
    },
  ],
  fields: [
    {
      id: 'fractureFlow',
      order: 35,
      label: 'Flow by fracture',
      query: 'network/throughFlow',
      needs: 'fields',
      colourMap: 'inferno',
      quantity: 'rate',
      applies: hasSheets,
    },
  ],
  widgets: [
    {
      id: 'unfolded',
      place: 'corner',
      // A lesson shows it as a figure.
      applies: () => hasSheets() && unfolded.get() !== null && !useLoan.getState(),
      Component: lazyPart(() => import('./unfolded.tsx'), 'UnfoldedCard'),
    },
  ],
  figures: [
    {
      id: 'unfolded-fracture',
      Component: lazy(async () => ({ default: (await import('./unfolded.tsx')).UnfoldedFigure })),
    },
    {
      id: 'fracture-relief',
      Component: lazy(async () => ({ default: (await import('./unfolded.tsx')).Relief })),
    },
    { id: 'junction-flows', Component: lazy(() => import('./junction-figure.tsx')) },
    { id: 'book-errors', Component: lazy(() => import('./book-figure.tsx')) },
  ],
} satisfies Feature;
