import { Printer } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { applyChanges } from '../../../lessons/changes.ts';
import type { Readings } from '../../../lessons/formulas.ts';
import type { Block, Lesson, Phase, Step } from '../../../lessons/types.ts';
import type { Scene } from '../../../scene/types.ts';
import { navigate, useWorkspace } from '../../api.ts';
import { Button, Callout, ProgressBar, Switch } from '../../kit/index.tsx';
import { lessonRoute, parseRoute } from './address.ts';
import { useLesson } from './library.ts';
import { InlineText, Text } from './prose.tsx';
import { Answer, letterOf } from './questions.tsx';
import { LiveContext } from './readings.ts';
import { type Twin, TwinFrame } from './twin/frame.tsx';
import './handout.css';

/** A phase as paper shows it. */
interface Still {
  readonly readings?: Readings;
  readonly pictures: readonly { readonly title?: string; readonly address?: string }[];
}

type Stills = readonly { readonly opening: Still; readonly reveal: Still }[];

async function stillOf({ api }: Twin, scene: Scene, beside: Phase['beside']): Promise<Still> {
  const second = beside?.kind === 'scene' ? beside : undefined;
  const found: (Readings | undefined)[] = [];
  const pictures: Still['pictures'][number][] = [];
  for (const one of second ? [scene, applyChanges(scene, second.changes)] : [scene]) {
    await api.setView(one.view);
    found.push(await api.solve(one));
    pictures.push({ title: second?.titles[pictures.length], address: await api.picture() });
  }
  return { readings: { ...found[0], beside: found[1] }, pictures };
}

/** Solves and draws the steps in turn, on a stage that is out of sight. */
function useStills(lesson: Lesson, twin?: Twin): { stills: Stills; fault?: string } {
  const [made, setMade] = useState<{ stills: Stills; fault?: string }>({ stills: [] });
  useEffect(() => {
    if (!twin) return;
    let wanted = true;
    let stills: Stills = [];
    async function draw(stage: Twin): Promise<void> {
      await stage.api.setLook({ theme: 'light', presenting: false });
      for (const { opening, question, reveal } of lesson.steps) {
        const scene = applyChanges(
          reveal.scene,
          question?.kind === 'exercise' ? question.solution : [],
        );
        const before = await stillOf(stage, opening.scene, opening.beside);
        const same = scene === opening.scene && reveal.beside === opening.beside;
        const after = same
          ? { ...before, pictures: [] }
          : await stillOf(stage, scene, reveal.beside);
        if (!wanted) return;
        setMade({ stills: (stills = [...stills, { opening: before, reveal: after }]) });
      }
    }
    draw(twin).catch((error: unknown) => wanted && setMade({ stills, fault: messageOf(error) }));
    return () => void (wanted = false);
  }, [lesson, twin]);
  return made;
}

export default function HandoutPage(): ReactNode {
  const { id } = parseRoute(useWorkspace(({ route }) => route));
  const { lesson, fault } = useLesson(id);
  if (fault) return <Callout tone="error">{fault}</Callout>;
  return lesson && <Handout key={id} id={id} lesson={lesson} />;
}

function Handout({ id, lesson }: { id: string; lesson: Lesson }): ReactNode {
  const [twin, setTwin] = useState<Twin>();
  const [answers, setAnswers] = useState(false);
  const { stills, fault } = useStills(lesson, twin);
  const done = stills.length === lesson.steps.length;
  const address = location.href.replace(/#.*/, `#/${lessonRoute(id)}`);
  return (
    <>
      <div className="handout-bar inline">
        <Button variant="primary" icon={Printer} disabled={!done && !fault} onClick={() => print()}>
          Print
        </Button>
        <Button onClick={() => navigate(lessonRoute(id))}>Open the lesson</Button>
        <Switch label="With answers" checked={answers} onChange={setAnswers} />
        {!done && !fault && (
          <>
            <ProgressBar label="Drawing" fraction={stills.length / lesson.steps.length} />
            <TwinFrame onReady={setTwin} />
          </>
        )}
      </div>
      {fault && (
        <Callout tone="error">
          Step {stills.length + 1} cannot be drawn: {fault}
        </Callout>
      )}
      <article className="handout">
        <header>
          <h2>{lesson.title}</h2>
          <p>{lesson.summary}</p>
          <p className="hint">The pictures move at {address}</p>
        </header>
        {lesson.steps.map((step, k) => (
          <section key={k}>
            <Part still={stills.at(k)?.opening} title={step.title}>
              <h3>
                {k + 1}. {step.title}
              </h3>
              <Blocks blocks={step.opening.blocks} />
              <Question question={step.question} answers={answers} still={stills.at(k)?.reveal} />
            </Part>
            {answers && step.question && (
              <Part still={stills.at(k)?.reveal} title={`${step.title}: the answer`}>
                <Blocks blocks={step.reveal.blocks} />
              </Part>
            )}
          </section>
        ))}
      </article>
    </>
  );
}

function Part(props: { still?: Still; title: string; children: ReactNode }): ReactNode {
  const { still } = props;
  return (
    <div className="handout-part">
      <div className="prose">
        <LiveContext value={{ readings: still?.readings, settled: true }}>
          {props.children}
        </LiveContext>
      </div>
      <div className="stack">
        {still?.pictures.map(({ title, address }, k) => (
          <figure key={k}>
            {title && <figcaption>{title}</figcaption>}
            <img src={address} alt={title ?? props.title} />
          </figure>
        ))}
      </div>
    </div>
  );
}

function Blocks({ blocks }: { blocks: readonly Block[] }): ReactNode {
  return blocks.map((block, k) => {
    if (block.kind === 'prose') return <Text key={k} prose={block.prose} />;
    const offered =
      block.kind === 'figure'
        ? 'a live figure'
        : block.controls.map(({ label }) => label).join(', ');
    return (
      <p key={k} className="hint">
        On screen: {offered}.
      </p>
    );
  });
}

function Question(props: {
  question: Step['question'];
  answers: boolean;
  still?: Still;
}): ReactNode {
  const { question, answers, still } = props;
  if (!question) return null;
  return (
    <div className="question">
      <h4>{question.kind === 'predict' ? 'Predict' : 'Experiment'}</h4>
      <Text prose={question.prose} />
      {question.kind === 'predict' &&
        question.choices.map(({ prose, right }, k) => (
          <div key={k} className="choice" data-verdict={answers && right ? 'right' : undefined}>
            <i>{answers && right ? '✓' : letterOf(k)}</i>
            <span>
              <InlineText prose={prose} />
            </span>
          </div>
        ))}
      {question.kind === 'exercise' && answers && question.tolerance && still?.readings && (
        <Answer question={question} readings={still.readings} />
      )}
      {question.kind === 'exercise' && !answers && <div className="room" />}
    </div>
  );
}
