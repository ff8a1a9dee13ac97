import { useEffect, useState } from 'react';
import { controlsOf } from '../../../lessons/parse.ts';
import type { Step } from '../../../lessons/types.ts';
import { showScene } from './loan.ts';

export interface Staging {
  /** Whether the stage holds a scene of this visit to the step. */
  readonly staged: boolean;
  /** Whether that is the scene wanted now, which a reveal may change. */
  readonly current: boolean;
  readonly fault?: string;
}

/** Puts the step's scene on the stage, afresh for each `visit`. */
export function useStaging(step: Step, revealed: boolean, visit: object): Staging {
  const { scene, line } = revealed ? step.reveal : step.opening;
  const tool = controlsOf(step.opening, step.reveal).find(({ kind }) => kind === 'tool');
  const toolId = tool?.kind === 'tool' ? tool.tool : 'pan';
  const [shown, setShown] = useState<{ visit?: object; scene?: object; fault?: string }>({});
  useEffect(() => {
    let wanted = true;
    void showScene(scene, toolId).then((failure) => {
      const fault = failure?.name === 'CancelledError' ? undefined : failure?.message;
      if (wanted) setShown({ visit, scene, fault });
    });
    return () => void (wanted = false);
  }, [scene, toolId, visit]);
  const here = shown.visit === visit;
  return {
    staged: here && !shown.fault,
    current: here && !shown.fault && shown.scene === scene,
    fault: here && shown.fault ? `Line ${line}: ${shown.fault}` : undefined,
  };
}
