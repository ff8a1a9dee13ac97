import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Stretch } from '../../../scene/types.ts';
import { currentModel, editScene } from '../../api.ts';
import { Button, TextField } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { nameFault, renameKey, withoutKeys } from '../model/measures.ts';
import { conditionKeys, useEditing } from './conditions.ts';

/** These would confine the stretch to the boundary of that name. */
const BUILT_IN = /^([xyz](min|max)|all|outline|hole\d+)$/;

type Stretches = Record<string, Stretch>;

/** Changes each set of conditions in force that has the name. */
function edit(name: string, change: (record: Stretches) => Stretches): void {
  editScene((scene) =>
    Object.fromEntries(
      conditionKeys()
        .filter((key) => Object.hasOwn(scene[key] ?? {}, name))
        .map((key) => [key, change(scene[key] ?? {})]),
    ),
  );
}

/** What only a stretch has: a name of its own, and a place. */
export function StretchFields(props: { name: string; stretch: Stretch }): ReactNode {
  const { name, stretch } = props;
  const others =
    currentModel()?.boundaries.flatMap((it) => (it.name === name ? [] : it.name)) ?? [];

  function rename(text: string): void {
    edit(name, (record) => renameKey(record, name, text.trim()));
    useEditing.setState(({ name: open, row }) => ({
      name: open === name ? text.trim() : open,
      row: row === name ? text.trim() : row,
    }));
  }

  function remove(): void {
    useEditing.setState({}, true);
    edit(name, (record) => withoutKeys(record, name));
  }

  return (
    <>
      {stretch.where !== undefined && (
        <ExpressionField
          label="Where"
          value={stretch.where}
          onChange={(where) =>
            edit(name, (record) => ({
              ...record,
              [name]: { ...record[name], where: String(where) },
            }))
          }
        />
      )}
      <TextField
        label="Name"
        value={name}
        check={(text) => nameFault(text, BUILT_IN.test(text.trim()) ? [text.trim()] : others)}
        onChange={rename}
      />
      <Button icon={Trash2} onClick={remove}>
        Delete the stretch
      </Button>
    </>
  );
}
