import type { Feature } from '../../api.ts';
import { lazyPart, onStep } from '../model/steps.ts';

const step = onStep('medium');

export default {
  sections: (
    [
      ['rock', 20, 'Rock', 'RockSection', 'rock'],
      ['paint', 30, 'Paint', 'PaintSection', 'any'],
      ['porosity', 40, 'Pores', 'PorositySection', 'drive'],
    ] as const
  ).map(([id, order, title, part, scope]) => ({
    ...step,
    id,
    scope,
    order,
    title,
    Component: lazyPart(() => import('./sections.tsx'), part),
  })),
} satisfies Feature;
