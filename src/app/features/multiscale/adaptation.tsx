import { StepBack, StepForward } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import type { OptionValues } from '../../../core/options.ts';
import type { AdaptiveStep } from '../../../problem/types.ts';
import type { Scene } from '../../../scene/types.ts';
import { anyReport, type FigureProps, useDocument, useResults, useScene } from '../../api.ts';
import { Button, Callout, Hint, ProgressBar, Switch } from '../../kit/index.tsx';
import { type Job, useJob } from '../compare/solving.ts';
import { type Curve, Curves } from './curves.tsx';
import { lull } from './measuring.ts';
import { setOption, type Subject, useSubject, variantsIn } from './subject.ts';
import './multiscale.css';

type Trail = readonly AdaptiveStep[];

const UNIFORM: [string, OptionValues] = ['Uniform', { threshold: 0 }];

/** The scene as text, whatever its steps. */
function runOf({ scene, options }: Subject, others: OptionValues = {}): string {
  const solver = { ...scene.solver, options: { ...options, ...others, steps: undefined } };
  return JSON.stringify({ ...scene, view: undefined, solver });
}

/** The steps of this solution, and the most that this run has shown: going back forgets none. */
function useTrails(run: string): { taken: Trail; longest: Trail } {
  const taken = useResults((results) => anyReport(results)?.adaptation) ?? [];
  const solved = useResults(({ status }) => status === 'solved');
  const [seen, setSeen] = useState({ run: '', longest: taken });
  const isKnown = (step: AdaptiveStep, k: number): boolean =>
    step.unknowns === seen.longest[k]?.unknowns &&
    Math.abs(step.estimate - seen.longest[k].estimate) <= 1e-6 * step.estimate;
  if (solved && (seen.run !== run || !taken.every(isKnown))) {
    if (taken.every(({ estimate }) => Number.isFinite(estimate))) setSeen({ run, longest: taken });
  }
  return { taken, longest: seen.longest };
}

/** The same scene under other options, taken as far. The last answer stays until the next. */
function useRival(
  run: string | undefined,
  longest: Trail,
): { trail?: Trail; fault?: string; isBusy: boolean } {
  const [unknowns, steps] = [longest.at(-1)?.unknowns ?? 0, longest.length - 1];
  const job = useMemo<Job<Trail> | undefined>(() => {
    if (!run) return undefined;
    return async (workerFor) => {
      await lull();
      return workerFor(useDocument.getState().files).run((worker) =>
        worker.adaptUntil(JSON.parse(run) as Scene, { unknowns, steps }),
      );
    };
  }, [run, unknowns, steps]);
  const { value, fault } = useJob(job);
  const [last, setLast] = useState<{ run?: string; trail?: Trail }>({});
  if (value && value !== last.trail) setLast({ run, trail: value });
  return {
    trail: last.run === run ? last.trail : undefined,
    fault,
    isBusy: Boolean(job && !value && !fault),
  };
}

const pairsOf = (trail: Trail): Curve['points'] =>
  trail.map(({ unknowns, estimate }) => [unknowns, estimate]);

function Adaptation(props: {
  subject: Subject;
  name: string;
  rival?: [string, OptionValues];
}): ReactNode {
  const { subject, name, rival } = props;
  const wanted = useScene(({ solver }) => Number(solver?.options?.steps ?? 0));
  const solved = useResults(({ status }) => status === 'solved');
  const { taken, longest } = useTrails(runOf(subject));
  const other = useRival(rival && runOf(subject, rival[1]), longest);
  const now = taken.at(-1);
  const spec = subject.method.options.steps;
  if (!now || spec?.kind !== 'number') return <Hint>This method does not adapt.</Hint>;
  const step = taken.length - 1;
  const hasEnded = solved && step < Number(subject.options.steps ?? 0);
  const from = hasEnded ? step : wanted;
  const curves: Curve[] = [
    { label: name, points: pairsOf(longest) },
    ...(rival ? [{ label: rival[0], points: pairsOf(other.trail ?? []) }] : []),
    { label: 'Now', style: 'rings', colour: 0, points: pairsOf([now]) },
  ];
  return (
    <>
      <div className="skeleton-stepper">
        <Button icon={StepBack} disabled={from === 0} onClick={() => setOption('steps', from - 1)}>
          Step back
        </Button>
        <strong aria-live="polite">
          {step} {step === 1 ? 'step' : 'steps'}
        </strong>
        <Button
          variant="primary"
          icon={StepForward}
          disabled={hasEnded || from >= spec.max}
          onClick={() => setOption('steps', from + 1)}
        >
          Adapt
        </Button>
      </div>
      <Hint>
        Estimate <data value={now.estimate}>{formatNumber(now.estimate, 3)}</data> with{' '}
        {formatCount(now.unknowns)} unknowns.{hasEnded && ' It goes no further.'}
      </Hint>
      <Curves yLabel="Estimate" curves={curves} />
      {other.isBusy && <ProgressBar label={`Solving: ${rival?.[0]}`} />}
      {other.fault && <Callout>{other.fault}</Callout>}
    </>
  );
}

export function AdaptationSection(): ReactNode {
  const subject = useSubject();
  const [uniform, setUniform] = useState(false);
  if (!subject) return null;
  const hasUniform = 'threshold' in subject.method.options;
  const rival = hasUniform && uniform ? UNIFORM : undefined;
  return (
    <>
      <Adaptation subject={subject} name="Adaptive" rival={rival} />
      {hasUniform && (
        <Switch label="Beside uniform refinement" checked={uniform} onChange={setUniform} />
      )}
    </>
  );
}

/** Options: `name`, of the scene's own curve; `rival`, one set of options by name. */
export function AdaptationFigure({ options }: FigureProps): ReactNode {
  const subject = useSubject();
  if (!subject) return <Hint>Waiting for a multiscale solution.</Hint>;
  const name = typeof options.name === 'string' ? options.name : 'Adaptive';
  const rival = Object.entries(variantsIn(options.rival)).at(0);
  return (
    <div className="stack">
      <Adaptation subject={subject} name={name} rival={rival} />
    </div>
  );
}
