import type { ReactNode } from 'react';
import type { FigureBlock } from '../../../lessons/types.ts';
import { Slot } from '../../kit/slot.tsx';
import { contributions } from '../../plugin/registry.ts';
import { Unknown } from './controls.tsx';
import { usePresenting } from './presenting.ts';

export function LessonFigure({ id, line, options }: FigureBlock): ReactNode {
  // Plots take the size of their type when they are made.
  const presenting = usePresenting();
  const figure = contributions('figures').find((record) => record.id === id);
  if (!figure) return <Unknown kind="figures" id={id} line={line} />;
  return (
    <div className="lesson-figure" data-figure={id}>
      <Slot key={`${line} ${presenting}`}>
        <figure.Component options={options} />
      </Slot>
    </div>
  );
}
