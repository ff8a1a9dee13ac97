import { type ReactNode, useEffect, useState } from 'react';
import { formatCount } from '../../core/format.ts';
import type { Progress } from '../../problem/types.ts';
import { Button, ProgressBar } from '../kit/index.tsx';
import { cancelSolve, solveAgain } from '../solver/client.ts';
import { NO_SCENE, useGesture, useScene } from '../state/document.ts';
import { useResults } from '../state/results.ts';

/** A solve that ends sooner than this needs no progress bar. */
const LONG_SOLVE_MS = 600;
const USUAL_TOLERANCE = 1e-8;

const STAGES: Record<Progress['stage'], string> = {
  reading: 'Reading',
  meshing: 'Meshing',
  assembling: 'Assembling',
  preconditioning: 'Preparing the solver',
  iterating: 'Iterating',
};

export function SolveProgress(): ReactNode {
  const status = useResults((results) => results.status);
  const dragging = useGesture(({ start }) => start !== undefined);
  const hasScene = useScene((scene) => scene !== NO_SCENE);
  if (dragging) return null;
  if (status === 'solving') return <Running cancellable={hasScene} />;
  if (status === 'solved' || !hasScene) return null;
  return (
    <div className="solve-progress floating">
      <span>The picture is not the solution.</span>
      <Button variant="primary" onClick={() => solveAgain()}>
        Solve
      </Button>
    </div>
  );
}

function Running({ cancellable }: { cancellable: boolean }): ReactNode {
  const [long, setLong] = useState(false);
  const progress = useResults((results) => (long ? results.progress : undefined));
  const tolerance = useScene((scene) => scene.solver?.tolerance ?? USUAL_TOLERANCE);
  useEffect(() => {
    const timer = setTimeout(() => setLong(true), LONG_SOLVE_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!long) return null;

  const { stage, history, fraction } = progress ?? {};
  const best = history?.reduce((least, residual) => Math.min(least, residual), 1);
  const digitsWon = best === undefined ? undefined : Math.log(best) / Math.log(tolerance);
  return (
    <div className="solve-progress floating">
      <div>
        {stage ? STAGES[stage] : 'Starting'}
        {history && <span className="unit">{formatCount(history.length - 1)}</span>}
        <ProgressBar label="Solve" fraction={fraction ?? (digitsWon && Math.min(1, digitsWon))} />
      </div>
      {cancellable && <Button onClick={cancelSolve}>Cancel</Button>}
    </div>
  );
}
