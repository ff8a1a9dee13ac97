import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { InterfaceSpec } from '../../../scene/types.ts';
import { editScene, useQuery, useScene } from '../../api.ts';
import { Hint, IconButton, Select } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { withoutKeys } from '../model/measures.ts';
import { worker } from './queries.ts';

const askPlaces = (): Promise<string[]> => worker.places();

function set(name: string, spec: InterfaceSpec | undefined): void {
  editScene(({ interfaces = {} }) => {
    const next = spec ? { ...interfaces, [name]: spec } : withoutKeys(interfaces, name);
    return { interfaces: Object.keys(next).length > 0 ? next : undefined };
  });
}

/** The scene's named interfaces. Those between zones need no list: they are painted. */
export default function Interfaces(): ReactNode {
  const given = useScene(({ interfaces }) => interfaces) ?? {};
  const places = useQuery(askPlaces, 'problem').value ?? [];
  const free = places.filter((name) => !Object.hasOwn(given, name));
  return (
    <>
      <Hint>
        Paint a Zone with the brush to put a membrane round it, with the κ and σ above. A region or
        a named group of faces can have its own.
      </Hint>
      {Object.entries(given).map(([name, spec]) => (
        <div key={name} className="stack nested" role="group" aria-label={`Interface ${name}`}>
          <div className="inline">
            <b style={{ flex: 1 }}>{name}</b>
            <IconButton
              icon={X}
              label={`Remove the interface ${name}`}
              onClick={() => set(name, undefined)}
            />
          </div>
          <ExpressionField
            label="Partition κ"
            value={spec.partition ?? 1}
            onChange={(partition) => set(name, { ...spec, partition })}
          />
          <ExpressionField
            label="Interface σ"
            value={spec.source ?? 0}
            onChange={(source) => set(name, { ...spec, source })}
          />
        </div>
      ))}
      {free.length > 0 && (
        <Select
          label="Add a membrane"
          value=""
          choices={[{ id: '', label: 'Choose…' }, ...free.map((id) => ({ id, label: id }))]}
          onChange={(name) => name && set(name, { partition: 2 })}
        />
      )}
    </>
  );
}
