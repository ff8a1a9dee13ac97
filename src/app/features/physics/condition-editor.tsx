import type { ReactNode } from 'react';
import type { ConditionSpec } from '../../../problem/physics.ts';
import { defaultOf } from '../../../scene/physics/values.ts';
import type { PhysicsCondition } from '../../../scene/types.ts';
import { editScene, type PhysicsModel, useScene } from '../../api.ts';
import { Hint, Select } from '../../kit/index.tsx';
import { entryOf, stretchOf } from '../boundaries/conditions.ts';
import { axisNames, withoutKeys } from '../model/measures.ts';
import { kindIn, valuesIn } from './conditions.ts';
import { ValueFields } from './value-fields.tsx';

/** As a scene writes it. */
function written({ id, values }: ConditionSpec, given: Record<string, unknown>): PhysicsCondition {
  const entries = values.map((value) => [
    value.id,
    given[value.id] ?? defaultOf(value, axisNames().length),
  ]);
  return { [id]: values.length > 1 ? Object.fromEntries(entries) : (entries[0]?.[1] ?? true) };
}

export function ConditionEditor({
  name,
  physics,
}: {
  name: string;
  physics: PhysicsModel;
}): ReactNode {
  const condition = useScene(
    ({ conditions }) => entryOf(conditions, name) ?? entryOf(conditions, 'all'),
  );
  const kind = kindIn(physics, condition);
  const given = valuesIn(kind, condition);

  function set(next: ConditionSpec, values: Record<string, unknown>): void {
    editScene((scene) => {
      const stretch = stretchOf(scene, name);
      const { conditions = {} } = scene;
      // Without its key, a stretch would vanish and a boundary would fall to `all`.
      const needless =
        next === physics.conditions[0] &&
        next.values.length === 0 &&
        Object.keys(stretch).length === 0 &&
        (name === 'all' || !entryOf(conditions, 'all'));
      return {
        conditions: needless
          ? withoutKeys(conditions, name)
          : { ...conditions, [name]: { ...stretch, ...written(next, values) } },
      };
    });
  }

  return (
    <>
      <Select
        label={`Condition on ${name}`}
        hideLabel
        value={kind.id}
        choices={physics.conditions}
        onChange={(id) => set(kindIn(physics, { [id]: true }), {})}
      />
      {kind.values.map((spec) => (
        <ValueFields
          key={`${kind.id} ${spec.id}`}
          spec={spec}
          value={given[spec.id]}
          onChange={(value) => set(kind, { ...given, [spec.id]: value })}
        />
      ))}
      <Hint>{kind.description}</Hint>
    </>
  );
}
