import {
  ArrowLeft,
  ArrowRight,
  CodeXml,
  Ellipsis,
  FlaskConical,
  FolderOpen,
  Presentation,
  Printer,
  RotateCcw,
  X,
} from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { COURSE } from '../../../lessons/catalogue.ts';
import type { Lesson } from '../../../lessons/types.ts';
import { type Icon, navigate } from '../../api.ts';
import { Button, IconButton } from '../../kit/index.tsx';
import { EMBEDDED } from '../share/address.ts';
import { lessonRoute, OWN } from './address.ts';
import { EmbedDialog } from './embed-dialog.tsx';
import { pickLessonFile } from './library.ts';
import { keepScene } from './loan.ts';
import { present, usePresenting } from './presenting.ts';

export interface Place {
  id: string;
  lesson: Lesson;
  /** Of the step, from 0. */
  index: number;
}

export function LessonHeader({ onRestart, ...place }: Place & { onRestart(): void }): ReactNode {
  const presenting = usePresenting();
  const [embedding, setEmbedding] = useState(false);
  const items: [string, Icon, () => void][] = [
    ['Take this scene to the laboratory', FlaskConical, keepScene],
    ['Handout', Printer, () => navigate(`handout/${place.id}`)],
    ['Embed…', CodeXml, () => setEmbedding(true)],
    ['Open a lesson file…', FolderOpen, pickLessonFile],
  ];
  return (
    <header className="inline">
      <h2>{place.lesson.title}</h2>
      <IconButton icon={RotateCcw} label="Start this step again" onClick={onRestart} />
      <IconButton
        icon={Presentation}
        label="Present"
        aria-pressed={presenting}
        onClick={() => present(!presenting)}
      />
      {!EMBEDDED && !presenting && (
        <>
          <DropdownMenu.Root modal={false}>
            <DropdownMenu.Trigger className="icon-button" aria-label="More">
              <Ellipsis size={18} aria-hidden />
            </DropdownMenu.Trigger>
            <DropdownMenu.Portal>
              <DropdownMenu.Content className="menu" align="end" sideOffset={6}>
                {items.map(([label, Glyph, run]) => (
                  <DropdownMenu.Item key={label} onSelect={run}>
                    <span className="menu-icon">
                      <Glyph size={16} aria-hidden />
                    </span>
                    {label}
                  </DropdownMenu.Item>
                ))}
              </DropdownMenu.Content>
            </DropdownMenu.Portal>
          </DropdownMenu.Root>
          <IconButton icon={X} label="Back to my own scene" onClick={() => navigate('')} />
        </>
      )}
      {embedding && <EmbedDialog {...place} onClose={() => setEmbedding(false)} />}
    </header>
  );
}

export function LessonFooter({
  id,
  lesson,
  index,
  asking,
}: Place & { asking: boolean }): ReactNode {
  const following = id === OWN ? undefined : COURSE[COURSE.findIndex((one) => one.id === id) + 1];
  const [label, route] =
    index + 1 < lesson.steps.length
      ? ['Next', lessonRoute(id, index + 1)]
      : following
        ? ['Next lesson', lessonRoute(following.id)]
        : ['Contents', 'course'];
  return (
    <footer className="inline">
      <Button
        variant="quiet"
        icon={ArrowLeft}
        disabled={index === 0}
        onClick={() => navigate(lessonRoute(id, index - 1))}
      >
        Back
      </Button>
      <div className="steps" role="group" aria-label="Steps">
        {lesson.steps.map(({ title }, k) => (
          <a
            key={k}
            href={`#/${lessonRoute(id, k)}`}
            title={title}
            aria-label={`Step ${k + 1}: ${title}`}
            aria-current={k === index ? 'step' : undefined}
          />
        ))}
      </div>
      <Button
        variant={asking ? 'plain' : 'primary'}
        disabled={EMBEDDED && label !== 'Next'}
        onClick={() => navigate(route)}
      >
        {EMBEDDED ? 'Next' : label}
        <ArrowRight size={16} aria-hidden />
      </Button>
    </footer>
  );
}
