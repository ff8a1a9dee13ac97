import type { ReactNode } from 'react';
import { DARCY } from '../../../scene/physics/choice.ts';
import { useQuery, useScene } from '../../api.ts';
import { Hint, Select } from '../../kit/index.tsx';
import { choosePhysics } from './choose.ts';
import { worker } from './settings.ts';

const askChoices = (): ReturnType<typeof worker.choices> => worker.choices();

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
        onChange={(next) => void choosePhysics(next)}
      />
      {description && <Hint>{description}</Hint>}
    </>
  );
}
