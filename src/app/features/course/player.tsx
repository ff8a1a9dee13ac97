import { FolderOpen } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { controlsOf } from '../../../lessons/parse.ts';
import type { Lesson } from '../../../lessons/types.ts';
import { navigate, useDerived, useProjection, useResults, useWorkspace } from '../../api.ts';
import { Button, Callout, ProgressBar } from '../../kit/index.tsx';
import { canUndo } from '../../state/document.ts';
import { EMBEDDED } from '../share/address.ts';
import { lessonRoute, OWN, parseRoute } from './address.ts';
import { LessonFooter, LessonHeader } from './bars.tsx';
import { Controls } from './controls.tsx';
import { LessonFigure } from './figure.tsx';
import { pickLessonFile, useLesson } from './library.ts';
import { changeStage } from './loan.ts';
import { present, useSlideKeys } from './presenting.ts';
import { LiveContext, useStageReadings } from './readings.ts';
import { Slide } from './slide.tsx';
import { useStaging } from './staging.ts';
import { useTwinReadings } from './twin/follow.ts';
import { type Twin, TwinFrame } from './twin/frame.tsx';
import './lesson.css';
import './stage.css';

/** A domain this many times wider than high has its companion below it, not beside it. */
const WIDE_DOMAIN = 1.7;
/** An embed that names controls shows those and the picture, and no text. */
const ONLY_CONTROLS = EMBEDDED && new URLSearchParams(location.search).getAll('control');

export default function LessonPage(): ReactNode {
  const { id, step } = parseRoute(useWorkspace(({ route }) => route));
  const { lesson, fault } = useLesson(id);
  useEffect(() => () => present(false), []);
  if (lesson) {
    return <Player id={id} lesson={lesson} index={Math.min(step, lesson.steps.length - 1)} />;
  }
  return (
    <section className="lesson-missing stack" aria-label="Lesson">
      {!fault && <ProgressBar label="Fetching the lesson" />}
      {fault && (
        <>
          <h2>This lesson cannot be shown</h2>
          <div role="alert">
            <Callout tone="error">{fault}</Callout>
          </div>
          <div className="inline">
            <Button onClick={() => navigate('course')}>Contents of the course</Button>
            {id === OWN && (
              <Button icon={FolderOpen} onClick={pickLessonFile}>
                Open a lesson file…
              </Button>
            )}
          </div>
        </>
      )}
    </section>
  );
}

function Player({ id, lesson, index }: { id: string; lesson: Lesson; index: number }): ReactNode {
  const step = lesson.steps[index];
  const [restarts, setRestarts] = useState(0);
  // A new object for each arrival at a step: answers and changes last no longer.
  const visit = useMemo(() => ({ step, restarts }), [step, restarts]);
  const [answered, setAnswered] = useState<object>();
  const bare = ONLY_CONTROLS && ONLY_CONTROLS.length > 0 ? ONLY_CONTROLS : undefined;
  const revealed = answered === visit || bare !== undefined;
  const { beside } = revealed ? step.reveal : step.opening;
  const second = beside?.kind === 'scene' ? beside : undefined;

  const { staged, current, fault } = useStaging(step, revealed, visit);
  // A course's own claims are tested. An author's are checked here, against the scene as written.
  const untouched = useDerived(() => id === OWN && !canUndo());
  const [twin, setTwin] = useState<Twin>();
  const own = useStageReadings();
  const other = useTwinReadings(twin, current ? second : undefined);
  const settled = current && own.settled && other.settled;
  const live = useMemo(
    () => ({ readings: staged ? { ...own.readings, beside: other.readings } : undefined, settled }),
    [staged, own.readings, other.readings, settled],
  );
  const wide = useResults(({ model }) => {
    const { min = [0, 0], max = [1, 1] } = model?.geometry?.bounds ?? {};
    return max[0] - min[0] > WIDE_DOMAIN * (max[1] - min[1]);
  });

  useSlideKeys((direction) => {
    if (bare) return;
    if (direction > 0 && step.question && !revealed) {
      if (step.question.kind === 'exercise') changeStage(step.question.solution);
      setAnswered(visit);
    } else if (lesson.steps[index + direction]) navigate(lessonRoute(id, index + direction));
  });

  const hasTwin = lesson.steps.some(({ opening, reveal }) =>
    [opening, reveal].some((phase) => phase.beside?.kind === 'scene'),
  );
  const controls = controlsOf(step.opening, step.reveal);
  return (
    <>
      {second?.titles[0] && <PaneTitle>{second.titles[0]}</PaneTitle>}
      <div className="beside" data-shown={beside?.kind} data-below={wide || undefined}>
        {(twin || (bare ? second : hasTwin)) && <TwinFrame onReady={setTwin} />}
        {second?.titles[1] && <PaneTitle>{second.titles[1]}</PaneTitle>}
        {beside?.kind === 'figure' && staged && <LessonFigure {...beside} />}
      </div>
      <aside
        className={bare ? 'lesson bare' : 'lesson'}
        aria-label="Lesson"
        data-step={`${id}/${index + 1}`}
        data-settled={settled}
        data-tools={controls.some(({ kind }) => kind === 'tool') || undefined}
        data-embedded={EMBEDDED || undefined}
      >
        {!bare && (
          <LessonHeader {...{ id, lesson, index }} onRestart={() => setRestarts(restarts + 1)} />
        )}
        <div className="slide prose" key={`${id}/${index}/${restarts}`} tabIndex={0}>
          {(fault ?? other.fault) && <Callout tone="error">{fault ?? other.fault}</Callout>}
          {bare ? (
            <Controls controls={controls.filter(({ label }) => bare.includes(label))} />
          ) : (
            <LiveContext value={live}>
              <Slide
                {...{ step, staged, untouched, revealed }}
                onReveal={() => setAnswered(visit)}
              />
            </LiveContext>
          )}
        </div>
        {!bare && <LessonFooter {...{ id, lesson, index }} asking={!!step.question && !revealed} />}
      </aside>
    </>
  );
}

/** Just above the domain and its labels. Both panes have the same size and camera. */
function PaneTitle({ children }: { children: string }): ReactNode {
  const projection = useProjection();
  const [, top] = projection?.toScreen(projection.bounds.max) ?? [0, 0];
  return (
    <p className="pane-title" style={{ marginTop: `max(0.3rem, ${top}px - 2rem - 32px)` }}>
      {children}
    </p>
  );
}
