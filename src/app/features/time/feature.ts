import { ChartSpline, TriangleAlert } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, hasPlaneMesh, type StagePointer } from '../../api.ts';
import { onStep } from '../model/steps.ts';
import { isTransient, markBounds, showHistory, watchedPoint } from './settings.ts';

const onPlane = (): boolean => isTransient() && hasPlaneMesh();

function watch({ world }: StagePointer): void {
  watchedPoint.set([...world]);
  showHistory.set(true);
}

export default {
  sections: [
    {
      ...onStep('drive'),
      id: 'time',
      order: 50,
      title: 'Time',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
  widgets: [
    {
      id: 'time',
      order: 10,
      place: 'dock',
      applies: isTransient,
      Component: lazy(() => import('./player.tsx')),
    },
  ],
  tools: [
    {
      id: 'watch',
      order: 85,
      label: 'Watch a point',
      icon: ChartSpline,
      hint: 'Click to plot the pressure there against time.',
      applies: onPlane,
      begin(pointer) {
        watch(pointer);
        return { move: watch };
      },
    },
  ],
  layers: [
    {
      id: 'out-of-bounds',
      order: 80,
      label: 'Values out of bounds',
      icon: TriangleAlert,
      visible: markBounds,
      applies: onPlane,
    },
  ],
  overlays: [
    { id: 'time', order: 15, applies: onPlane, Component: lazy(() => import('./marks.tsx')) },
  ],
  figures: [{ id: 'ripple', Component: lazy(() => import('./ripple-figure.tsx')) }],
} satisfies Feature;
