import type { ReactNode } from 'react';
import type { Coefficient, Scene, TimeSpec } from '../../../scene/types.ts';
import { attempt, chooseField, currentScene, editScene, useScene } from '../../api.ts';
import { Hint, Switch } from '../../kit/index.tsx';
import { shownTime } from '../../state/view.ts';
import { PartField } from '../medium/coefficient.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { useUnits } from '../model/measures.ts';
import { Cures } from './cures.tsx';
import { worker } from './queries.ts';

/** What the switch took away, to be given back while the mesh and the units are the same. */
let shelved: Pick<Scene, 'time' | 'mesh' | 'units'> | undefined;

async function setTransient(on: boolean): Promise<void> {
  const { time, mesh, units, solver } = currentScene();
  const kept = shelved?.mesh === mesh && shelved.units === units ? shelved.time : undefined;
  shelved = { time, mesh, units };
  const fits = await worker.methodFits(solver?.method, on);
  editScene({
    time: on ? (kept ?? (await worker.suggestedTime())) : undefined,
    solver: fits ? solver : { ...solver, method: 'auto', options: {} },
  });
  shownTime.set(null);
  if (on) chooseField('pressure');
}

export default function TimeSection(): ReactNode {
  const time = useScene((scene) => scene.time);
  const storage = useScene((scene) => scene.storage);
  const { labels, defaultStorage, pressureName } = useUnits();
  const field = (key: keyof TimeSpec) => (value: Coefficient) =>
    editScene({ time: time && { ...time, [key]: value } });
  const initial = time?.initial ?? 0;
  return (
    <>
      <Switch
        label="Transient flow"
        checked={time !== undefined}
        onChange={(on) => attempt(() => setTransient(on))}
      />
      {time && (
        <>
          <ExpressionField
            label="End"
            unit={labels.time}
            value={time.end}
            onChange={field('end')}
          />
          <ExpressionField
            label="Step"
            unit={labels.time}
            value={time.step}
            onChange={field('step')}
          />
          <ExpressionField
            label={`Initial ${pressureName.toLowerCase()}`}
            unit={labels.pressure}
            value={typeof initial === 'object' ? '' : initial}
            placeholder="As the scene gives it"
            onChange={field('initial')}
          />
          <PartField
            label="Storage"
            quantity="storage"
            spec={storage ?? defaultStorage}
            onChange={(next) => editScene({ storage: next as Coefficient })}
          />
          <Hint>Boundary values, recharge and wells may use t.</Hint>
          <Cures />
        </>
      )}
    </>
  );
}
