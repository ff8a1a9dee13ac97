import { type ReactNode, use, useEffect, useRef } from 'react';
import type { Block, Step } from '../../../lessons/types.ts';
import { useWorkspace } from '../../api.ts';
import { Controls } from './controls.tsx';
import { LessonFigure } from './figure.tsx';
import { Text } from './prose.tsx';
import { ExerciseCard, PredictionCard } from './questions.tsx';
import { LiveContext } from './readings.ts';

interface SlideProps {
  step: Step;
  /** Whether the stage holds this step's scene, which figures read. */
  staged: boolean;
  /** Whether the student has left that scene alone. */
  untouched: boolean;
  revealed: boolean;
  onReveal(): void;
}

export function Slide({ step, staged, untouched, ...asking }: SlideProps): ReactNode {
  const { question } = step;
  const { revealed } = asking;
  const live = use(LiveContext);
  const openingHolds = !revealed || step.reveal.scene === step.opening.scene;
  const end = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const behavior = useWorkspace.getState().reducedMotion ? 'auto' : 'smooth';
    if (revealed) end.current?.scrollIntoView({ block: 'nearest', behavior });
  }, [revealed]);
  return (
    <>
      <h3>{step.title}</h3>
      <LiveContext value={{ ...live, asWritten: untouched && openingHolds }}>
        <Blocks blocks={step.opening.blocks} staged={staged} />
      </LiveContext>
      {question?.kind === 'predict' && <PredictionCard question={question} {...asking} />}
      {question?.kind === 'exercise' && <ExerciseCard question={question} {...asking} />}
      {revealed && step.reveal.blocks.length > 0 && (
        <div className="prose reveal" ref={end}>
          <LiveContext value={{ ...live, asWritten: untouched && question?.kind === 'predict' }}>
            <Blocks blocks={step.reveal.blocks} staged={staged} />
          </LiveContext>
        </div>
      )}
    </>
  );
}

function Blocks({ blocks, staged }: { blocks: readonly Block[]; staged: boolean }): ReactNode {
  return blocks.map((block, k) => {
    if (block.kind === 'prose') return <Text key={k} prose={block.prose} />;
    if (block.kind === 'controls') return <Controls key={k} controls={block.controls} />;
    return staged && <LessonFigure key={k} {...block} />;
  });
}
