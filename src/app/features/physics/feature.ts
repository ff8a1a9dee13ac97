import { Move, Spline } from 'lucide-react';
import { lazy } from 'react';
import { type ColourField, currentPhysics, type Feature, useResults } from '../../api.ts';
import { deformationScale, showDeformed } from '../../stage/motion.ts';
import { lazyPart, onStep } from '../model/steps.ts';
import type * as Marks from './marks.tsx';
import type * as Sections from './sections.tsx';
import { hasField, showFaceVectors } from './settings.ts';

const other = (): boolean => currentPhysics() !== undefined;
const hasFaceVectors = (): boolean => Boolean(useResults.getState().physicsReport?.faceVectors);
const sections = (): Promise<typeof Sections> => import('./sections.tsx');
const marks = (): Promise<typeof Marks> => import('./marks.tsx');

/** Menus compare records by identity, so each is made once. */
const records = new Map<string, ColourField>();

function colourField(record: Omit<ColourField, 'argument'>, argument: string): ColourField {
  const key = JSON.stringify(record);
  const known = records.get(key) ?? { ...record, argument: () => argument };
  records.set(key, known);
  return known;
}

export default {
  scope: 'any',
  get fields() {
    const physics = currentPhysics();
    if (!physics) return [];
    const present = useResults.getState().physicsReport?.fields ?? physics.fields;
    return [
      ...physics.measures
        .filter(({ family }) => present.some(({ id }) => id === family.id))
        .map((measure) =>
          colourField(
            { ...measure, order: 5, query: 'physics/measure', needs: 'solution' },
            measure.id,
          ),
        ),
      ...physics.coefficients
        .filter(
          ({ role = 'material', type, brush }) =>
            brush !== undefined || (role === 'material' && type !== 'vector'),
        )
        .map(({ id, label }) =>
          colourField(
            {
              id: `coefficients.${id}`,
              label,
              colourMap: 'rock',
              order: 8,
              query: 'physics/coefficient',
              needs: 'problem',
            },
            id,
          ),
        ),
    ];
  },
  sections: [
    {
      ...onStep('medium', other),
      id: 'materials',
      order: 15,
      title: 'Material',
      Component: lazyPart(sections, 'Materials'),
    },
    {
      ...onStep(
        'drive',
        () =>
          currentPhysics()?.coefficients.some(({ role = 'material' }) => role !== 'material') ??
          false,
      ),
      id: 'loads',
      order: 32,
      title: 'Loads',
      Component: lazyPart(sections, 'Loads'),
    },
    {
      id: 'physics-report',
      panel: 'solver',
      order: 20,
      title: 'Last solve',
      applies: other,
      Component: lazy(() => import('./report.tsx')),
    },
  ],
  layers: [
    {
      id: 'deformed',
      order: 5,
      label: 'Deformed shape',
      icon: Spline,
      visible: showDeformed,
      applies: () => hasField(({ role }) => role === 'displacement'),
      Options: lazyPart(marks, 'DeformationOptions'),
    },
    {
      id: 'face-vectors',
      order: 25,
      get label() {
        return useResults.getState().physicsReport?.faceVectors ?? '';
      },
      icon: Move,
      visible: showFaceVectors,
      applies: hasFaceVectors,
    },
  ],
  overlays: [
    {
      id: 'face-vectors',
      order: 35,
      applies: () => showFaceVectors.get() && hasFaceVectors(),
      Component: lazyPart(marks, 'FaceVectors'),
    },
  ],
  widgets: [
    {
      id: 'wave',
      order: 20,
      place: 'corner',
      applies: () => useResults.getState().field?.imaginary !== undefined,
      Component: lazyPart(marks, 'WavePlayer'),
    },
    {
      id: 'deformation',
      order: 21,
      place: 'corner',
      applies: () => deformationScale() > 0,
      Component: lazyPart(marks, 'DeformationNote'),
    },
  ],
} satisfies Feature;
