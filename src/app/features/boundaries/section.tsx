import { MousePointerClick, Plus, Waves } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  currentModel,
  hasPlaneMesh,
  inScope,
  useDerived,
  usePhysics,
  useScene,
} from '../../api.ts';
import { Button, Hint } from '../../kit/index.tsx';
import { axisNames, domainBox, rounded } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { addStretch, useEditing, useFlowText, useLook } from './conditions.ts';
import BoundaryEditor from './editor.tsx';
import { addWaterTable, lacksWaterTable } from './water-table.ts';

/** Starts as the last tenth of the domain along its last axis. */
function addByFormula(): void {
  const { min, size } = domainBox();
  const last = size.length - 1;
  const where = `${axisNames()[last]} > ${rounded(min[last] + 0.9 * size[last], 9)}`;
  useEditing.setState({ row: addStretch({ where }) });
}

export default function BoundarySection(): ReactNode {
  const names = useDerived(() => currentModel()?.boundaries.map(({ name }) => name) ?? []);
  const plane = useDerived(hasPlaneMesh);
  const total = usePhysics()?.boundaryTotal?.label;
  const dry = useScene(lacksWaterTable);
  return (
    <>
      {total && <Hint>At the right: each boundary’s {total.toLowerCase()}.</Hint>}
      <div className="boundary-list">
        {names.map((name) => (
          <BoundaryRow key={name} name={name} />
        ))}
      </div>
      <div className="inline even">
        {plane && (
          <Button icon={MousePointerClick} onClick={() => takeTool('boundary')}>
            Drag a stretch
          </Button>
        )}
        <Button icon={Plus} aria-label="Add a stretch by formula" onClick={addByFormula}>
          By formula
        </Button>
      </div>
      {plane && dry && inScope('drive') && (
        <Button icon={Waves} onClick={addWaterTable}>
          Put a water table on top
        </Button>
      )}
    </>
  );
}

function BoundaryRow({ name }: { name: string }): ReactNode {
  const open = useEditing(({ row }) => row === name);
  const { kind, text } = useLook(name);
  const flow = useFlowText(name, true);
  return (
    <div data-kind={kind}>
      <button
        className="boundary-row"
        aria-expanded={open}
        onClick={() => useEditing.setState({ row: open ? undefined : name })}
      >
        <strong>{name}</strong>
        <span>{text}</span>
        <span className="unit">{flow}</span>
      </button>
      {open && <BoundaryEditor name={name} />}
    </div>
  );
}
