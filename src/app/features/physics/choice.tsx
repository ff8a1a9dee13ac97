import type { ReactNode } from 'react';
import { DARCY } from '../../../scene/physics/choice.ts';
import type { Scene } from '../../../scene/types.ts';
import { currentScene, editScene, notifyError, useQuery, useScene, useView } from '../../api.ts';
import { Hint, Select } from '../../kit/index.tsx';
import { worker } from './settings.ts';

/** What a switch may change. */
const KEYS = ['physics', 'coefficients', 'conditions', 'boundary', 'strokes', 'solver'] as const;

const askChoices = (): ReturnType<typeof worker.choices> => worker.choices();

/** One undo step. */
async function choose(id: string): Promise<void> {
  const before = currentScene();
  const next = await worker.switched(before, id);
  if (currentScene() !== before) return;
  const changed = KEYS.filter((key) => JSON.stringify(next[key]) !== JSON.stringify(before[key]));
  editScene(Object.fromEntries(changed.map((key) => [key, next[key]])) as Partial<Scene>);
  useView.setState({ field: undefined, range: null, colourMap: null });
}

export function PhysicsChoice(): ReactNode {
  const id = useScene(({ physics = DARCY }) => physics);
  const choices = useQuery(askChoices, 'problem').value;
  const description = choices?.find((choice) => choice.id === id)?.description;
  return (
    <>
      <Select
        label="Physics"
        value={id}
        choices={choices ?? [{ id, label: '…' }]}
        onChange={(next) =>
          void choose(next).catch((error: unknown) =>
            notifyError(error, 'This physics cannot be chosen'),
          )
        }
      />
      {description && <Hint>{description}</Hint>}
    </>
  );
}
