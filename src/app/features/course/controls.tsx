import type { ReactNode } from 'react';
import { sameJson, valueAt } from '../../../lessons/changes.ts';
import type { Control } from '../../../lessons/types.ts';
import { activeTool, chooseTool, sceneWithView, useDerived } from '../../api.ts';
import { Button, Callout, Segmented, Select, Slider, Switch } from '../../kit/index.tsx';
import { contributions } from '../../plugin/registry.ts';
import { changeStage } from './loan.ts';

/** Choices whose names are longer than this in all go into a menu. */
const SEGMENTED_LETTERS = 26;

type Bound = Exclude<Control, { kind: 'tool' }>;

export function Controls({ controls }: { controls: readonly Control[] }): ReactNode {
  const tools = controls.filter((control) => control.kind === 'tool');
  return (
    <div className="lesson-controls stack" role="group" aria-label="Controls">
      {controls.map(
        (control) => control.kind !== 'tool' && <BoundControl key={control.line} {...control} />,
      )}
      {tools.length > 0 && (
        <div className="inline">
          {tools.map((control) => (
            <ToolButton key={control.line} {...control} />
          ))}
        </div>
      )}
    </div>
  );
}

function ToolButton({ label, tool, line }: Extract<Control, { kind: 'tool' }>): ReactNode {
  const active = useDerived(() => activeTool()?.id === tool);
  const record = contributions('tools').find(({ id }) => id === tool);
  if (!record) return <Unknown kind="tools" id={tool} line={line} />;
  return (
    <Button icon={record.icon} aria-pressed={active} onClick={() => chooseTool(tool)}>
      {label}
    </Button>
  );
}

export function Unknown(props: { kind: 'tools' | 'figures'; id: string; line: number }): ReactNode {
  const known = contributions(props.kind).map(({ id }) => id);
  return (
    <Callout tone="error">
      Line {props.line}: “{props.id}” is unknown. Known {props.kind}: {known.join(', ')}.
    </Callout>
  );
}

function BoundControl(control: Bound): ReactNode {
  const { label, paths } = control;
  const value = useDerived(() => valueAt(sceneWithView(), paths[0]));
  const set = (next: unknown): void => changeStage(paths.map((path) => ({ path, value: next })));
  if (control.kind === 'switch') return <Switch label={label} checked={!!value} onChange={set} />;
  if (control.kind === 'slider') {
    const now = typeof value === 'number' ? value : control.min;
    return <Slider {...control} value={now} onChange={set} />;
  }
  const chosen = control.choices.findIndex((choice) => sameJson(choice.value, value));
  const props = {
    label,
    value: String(chosen),
    choices: control.choices.map((choice, k) => ({ id: String(k), label: choice.label })),
    onChange: (id: string) => set(control.choices[Number(id)].value),
  };
  const letters = props.choices.reduce((sum, choice) => sum + choice.label.length, 0);
  if (letters > SEGMENTED_LETTERS) return <Select {...props} />;
  return (
    <div className="row">
      <span aria-hidden>{label}</span>
      <Segmented {...props} />
    </div>
  );
}
