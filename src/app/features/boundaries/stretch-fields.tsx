import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BoundaryCondition } from '../../../scene/types.ts';
import { currentModel, editScene } from '../../api.ts';
import { Button, TextField } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { nameFault, renameKey, withoutKeys } from '../model/measures.ts';
import { useEditing } from './conditions.ts';

/** These would confine the stretch to the boundary of that name. */
const BUILT_IN = /^([xyz](min|max)|all|outline|hole\d+)$/;

/** What only a stretch has: a name of its own, and a place. */
export function StretchFields(props: { name: string; condition: BoundaryCondition }): ReactNode {
  const { name, condition } = props;
  const others =
    currentModel()?.boundaries.flatMap((it) => (it.name === name ? [] : it.name)) ?? [];

  function rename(text: string): void {
    editScene(({ boundary = {} }) => ({ boundary: renameKey(boundary, name, text.trim()) }));
    useEditing.setState(({ name: open, row }) => ({
      name: open === name ? text.trim() : open,
      row: row === name ? text.trim() : row,
    }));
  }

  function remove(): void {
    useEditing.setState({}, true);
    editScene(({ boundary = {} }) => ({ boundary: withoutKeys(boundary, name) }));
  }

  return (
    <>
      {condition.where !== undefined && (
        <ExpressionField
          label="Where"
          value={condition.where}
          onChange={(where) =>
            editScene(({ boundary }) => ({
              boundary: { ...boundary, [name]: { ...condition, where: String(where) } },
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
