import { Check, X } from 'lucide-react';
import { type FormEvent, type ReactNode, use, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { formatNumber } from '../../../core/format.ts';
import { evaluate, isMet, parseAnswer, type Readings } from '../../../lessons/formulas.ts';
import type { Exercise, Prediction } from '../../../lessons/types.ts';
import { Button } from '../../kit/index.tsx';
import { changeStage } from './loan.ts';
import { InlineText, Text } from './prose.tsx';
import { LiveContext } from './readings.ts';

interface QuestionProps<Question> {
  question: Question;
  /** By an answer, or by a presenter who moves on without one. */
  revealed: boolean;
  onReveal(): void;
}

export function PredictionCard(props: QuestionProps<Prediction>): ReactNode {
  const { question, revealed } = props;
  const [chosen, setChosen] = useState<Prediction['choices'][number]>();
  return (
    <section className="question" aria-label="Predict">
      <h4>Predict</h4>
      <Text prose={question.prose} />
      {question.choices.map((choice, k) =>
        revealed && !choice.right && choice !== chosen ? null : (
          <button
            key={k}
            className="choice"
            data-verdict={revealed ? (choice.right ? 'right' : 'wrong') : undefined}
            aria-disabled={revealed}
            onClick={() => {
              if (revealed) return;
              setChosen(choice);
              props.onReveal();
            }}
          >
            <i aria-hidden>
              {!revealed ? letterOf(k) : choice.right ? <Check size={16} /> : <X size={16} />}
            </i>
            <span>
              <InlineText prose={choice.prose} />
            </span>
          </button>
        ),
      )}
      <div role="status" className="verdict-text">
        {chosen && (
          <Verdict right={chosen.right}>
            <InlineText prose={chosen.reply} />
          </Verdict>
        )}
      </div>
    </section>
  );
}

export function letterOf(index: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + index);
}

function Verdict({ right, children }: { right: boolean; children?: ReactNode }): ReactNode {
  return (
    <p data-verdict={right ? 'right' : 'wrong'}>
      <strong>{right ? 'Right.' : 'Not quite.'}</strong> {children}
    </p>
  );
}

export function ExerciseCard({ question, revealed, onReveal }: QuestionProps<Exercise>): ReactNode {
  const { readings, settled } = use(LiveContext);
  const [typed, setTyped] = useState('');
  const [attempt, setAttempt] = useState<{ right: boolean; fault?: string; on: Readings }>();
  const [helped, setHelped] = useState(false);

  function check(event: FormEvent): void {
    event.preventDefault();
    if (!readings || !settled) return;
    try {
      const right = isMet(question, readings, question.tolerance && parseAnswer(typed));
      setAttempt({ right, on: readings });
      if (right) onReveal();
    } catch (error) {
      setAttempt({ right: false, fault: messageOf(error), on: readings });
    }
  }

  function help(): void {
    changeStage(question.solution);
    setHelped(true);
    setAttempt(undefined);
  }

  return (
    <form className="question" aria-label="Experiment" onSubmit={check}>
      <h4>Experiment</h4>
      <Text prose={question.prose} />
      <div className="inline">
        {question.tolerance && (
          <div className="input">
            <input
              aria-label="Your answer"
              placeholder="Your answer"
              autoComplete="off"
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
          </div>
        )}
        <Button
          type="submit"
          variant={revealed ? 'plain' : 'primary'}
          disabled={!settled || (question.tolerance && !typed.trim())}
        >
          Check
        </Button>
        {attempt?.right === false && <Button onClick={help}>Show me</Button>}
      </div>
      <div role="status" className="verdict-text">
        {attempt?.fault && <p className="fault">This cannot be checked: {attempt.fault}</p>}
        {attempt && !attempt.fault && (
          <Verdict right={attempt.right}>
            {!attempt.right && <InlineText prose={question.hint} />}
          </Verdict>
        )}
        {helped && !attempt && question.tolerance && readings && settled && (
          <Answer question={question} readings={readings} />
        )}
      </div>
    </form>
  );
}

export function Answer(props: { question: Exercise; readings: Readings }): ReactNode {
  let value: number;
  try {
    value = evaluate(props.question.formula, props.readings);
  } catch (error) {
    return <p className="fault">{messageOf(error)}</p>;
  }
  return (
    <p>
      The answer is <data value={value}>{formatNumber(value)}</data>.
    </p>
  );
}
