import { type ReactNode, useState } from 'react';
import { useDerived, currentModel, useScene } from '../../api.ts';
import { conditionOf, describeCondition, kindOf, usePressureSymbol } from './conditions.ts';
import { BoundaryEditor, useFlowText } from './editor.tsx';

export function BoundarySection(): ReactNode {
  const names = useDerived(() => currentModel()?.boundaries.map(({ name }) => name) ?? []);
  const [open, setOpen] = useState<string>();
  return (
    <div className="boundary-list">
      {names.map((name) => (
        <BoundaryRow
          key={name}
          name={name}
          open={name === open}
          onToggle={() => setOpen(name === open ? undefined : name)}
        />
      ))}
    </div>
  );
}

function BoundaryRow(props: { name: string; open: boolean; onToggle(): void }): ReactNode {
  const { name, open } = props;
  const condition = useScene((scene) => conditionOf(scene, name));
  const symbol = usePressureSymbol();
  const flow = useFlowText(name);
  return (
    <div data-kind={kindOf(condition)}>
      <button className="boundary-row" aria-expanded={open} onClick={props.onToggle}>
        <strong>{name}</strong>
        <span>{describeCondition(condition, symbol)}</span>
        <span className="unit">{flow}</span>
      </button>
      {open && <BoundaryEditor name={name} />}
    </div>
  );
}
