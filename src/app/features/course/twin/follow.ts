import { useEffect, useState } from 'react';
import { messageOf } from '../../../../core/errors.ts';
import { applyChanges } from '../../../../lessons/changes.ts';
import type { Readings } from '../../../../lessons/formulas.ts';
import type { Beside } from '../../../../lessons/types.ts';
import type { Scene } from '../../../../scene/types.ts';
import { useScene, useView, useWorkspace } from '../../../api.ts';
import { usePresenting } from '../presenting.ts';
import type { Live } from '../readings.ts';
import type { Twin } from './frame.tsx';

interface Answer {
  readonly scene?: Scene;
  readonly beside?: Beside;
  readonly readings?: Readings;
  readonly fault?: string;
}

/** Keeps the twin showing the stage's scene and view, with the changes of `beside`. */
export function useTwinReadings(twin?: Twin, beside?: Beside): Live & { fault?: string } {
  const scene = useScene((open) => open);
  const theme = useWorkspace((state) => state.theme);
  const presenting = usePresenting();
  const [answer, setAnswer] = useState<Answer>({});

  useEffect(() => {
    const stage = document.querySelector('.stage');
    if (!twin || !beside || !stage) return;
    // The same margins put the two domains at the same scale.
    const send = (): void => {
      const margins = getComputedStyle(stage).getPropertyValue('--stage-margins');
      void twin.api.setLook({ theme, presenting, margins });
    };
    const observer = new ResizeObserver(send);
    observer.observe(stage.querySelector('.cells') ?? stage);
    return () => observer.disconnect();
  }, [twin, beside, theme, presenting]);

  useEffect(() => {
    if (!twin || !beside) return;
    const changes = beside.changes.filter(({ path }) => path.split('.')[0] === 'view');
    const send = (): void =>
      void twin.api.setView(applyChanges({ view: useView.getState() }, changes).view);
    send();
    return useView.subscribe(send);
  }, [twin, beside]);

  useEffect(() => {
    if (!twin || !beside) return;
    let wanted = true;
    const solve = async (): Promise<Readings | undefined> =>
      twin.api.solve(applyChanges(scene, beside.changes));
    solve().then(
      (readings) => wanted && readings && setAnswer({ scene, beside, readings }),
      (error: unknown) => wanted && setAnswer({ scene, beside, fault: messageOf(error) }),
    );
    return () => void (wanted = false);
  }, [twin, beside, scene]);

  if (!beside) return { settled: true };
  return { ...answer, settled: answer.scene === scene && answer.beside === beside };
}
