import type { Feature } from '../../api.ts';
import { lazyPart, onStep } from '../model/steps.ts';

const step = onStep('medium');

export default {
  sections: (
    [
      ['rock', 20, 'Rock', 'RockSection'],
      ['paint', 30, 'Paint', 'PaintSection'],
      ['porosity', 40, 'Pores', 'PorositySection'],
    ] as const
  ).map(([id, order, title, part]) => ({
    ...step,
    id,
    order,
    title,
    Component: lazyPart(() => import('./sections.tsx'), part),
  })),
} satisfies Feature;
