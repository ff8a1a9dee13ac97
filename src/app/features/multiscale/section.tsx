import { Columns2, Spline } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { attempt, useResults } from '../../api.ts';
import { Button, Callout, Hint } from '../../kit/index.tsx';
import { takeTool } from '../model/steps.ts';
import { usePicture } from './answers.ts';
import { stepBasis } from './basis-choice.ts';
import { EXACT, useMeasurement } from './measuring.ts';
import { chosenBasis } from './settings.ts';
import { compareWithFine, hasFineScale, setOption, type Subject, useSubject } from './subject.ts';
import './multiscale.css';

/** Beyond this relative error, the user is warned. */
const TOO_COARSE = 0.2;
const AS_IT_IS = [{ label: 'This scene', steps: [{}] }];

const percent = (share: number): string => `${formatNumber(100 * share, share < 1 ? 2 : 3)}%`;

/** The next thing to try: more pieces, if the faces have room for them, or else a step. */
function useRemedy({ method, options }: Subject): { label: string; run(): void } | undefined {
  const finest = usePicture()?.finestPieces ?? 1;
  const pieces = Number(options.pieces ?? 1);
  const { pieces: spec, steps } = method.options;
  if (spec?.kind === 'number' && pieces < Math.min(finest, spec.max)) {
    const more = Math.min(2 * pieces, finest, spec.max);
    return { label: `Use ${more} pieces per face`, run: () => setOption('pieces', more) };
  }
  if (spec || !steps) return undefined;
  const next = Number(options.steps ?? 0) + 1;
  return { label: 'Take an adaptive step', run: () => setOption('steps', next) };
}

/** A converged multiscale solve may still be far out, and only a fine one can tell. */
function Verdict({ subject }: { subject: Subject }): ReactNode {
  const { scene, fineMethods } = subject;
  const solved = useResults(({ status }) => status === 'solved');
  const measurement = { scene, fine: { method: fineMethods[0].id }, routes: AS_IT_IS };
  const { points, value: study, fault } = useMeasurement(solved ? measurement : undefined);
  const remedy = useRemedy(subject);
  const point = study && points.at(0);
  const isPoor = point !== undefined && point.error > TOO_COARSE && remedy !== undefined;
  const isExact = point !== undefined && point.error <= EXACT;
  const failure = fault ?? study?.faults.at(0);
  return (
    <>
      <div className="skeleton-verdict" role="status" aria-label="Against the fine scale">
        <Callout tone={isPoor ? 'warning' : 'info'}>
          {isExact ? (
            `The ${study?.quantity} is the fine-scale one.`
          ) : point ? (
            <>
              The {study.quantity} is <data value={point.error}>{percent(point.error)}</data> off
              the fine-scale one
              {point.flowShare !== undefined && `, with ${percent(point.flowShare)} of its flow`}.
              {isPoor && ' The skeleton looks too coarse.'}
            </>
          ) : (
            (failure ?? 'Checking against a fine-scale solve…')
          )}
        </Callout>
      </div>
      {remedy && !isExact && (
        <Button variant={isPoor ? 'primary' : 'plain'} onClick={remedy.run}>
          {remedy.label}
        </Button>
      )}
    </>
  );
}

async function takeBasisTool(): Promise<void> {
  takeTool('basis');
  if (!chosenBasis.get()) await stepBasis('piece', 1);
}

export function SkeletonSection(): ReactNode {
  const subject = useSubject();
  if (!subject) return <Hint>Waiting for the solver.</Hint>;
  return (
    <>
      {hasFineScale(subject) && <Verdict subject={subject} />}
      <div className="inline skeleton-actions">
        <Button icon={Columns2} onClick={() => attempt(compareWithFine)}>
          Beside fine
        </Button>
        <Button icon={Spline} onClick={() => attempt(takeBasisTool)}>
          Basis functions
        </Button>
      </div>
    </>
  );
}
