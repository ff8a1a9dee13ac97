import type { ReactNode } from 'react';
import type { Coefficient } from '../../../scene/types.ts';
import { editScene, hasPlaneMesh, useDerived, useScene } from '../../api.ts';
import { Hint, Switch } from '../../kit/index.tsx';
import { PartField } from '../medium/coefficient.tsx';
import { VectorField } from '../model/controls.tsx';
import { axisNames, useUnits } from '../model/measures.ts';

/** The weight of fresh water for each unit of depth. */
const WATER = { unitless: 1, hydrogeology: 1, reservoir: 0.0981 };

export default function DriveSection(): ReactNode {
  const source = useScene((scene) => scene.source) ?? 0;
  const gravity = useScene((scene) => scene.gravity);
  const plane = useDerived(hasPlaneMesh);
  const { id, labels } = useUnits();
  const downwards = (): number[] =>
    axisNames().map((_, axis, { length }) => (axis === length - 1 ? -WATER[id] : 0));
  return (
    <>
      <PartField
        label="Recharge"
        quantity="source"
        spec={source}
        onChange={(next) => editScene({ source: next === 0 ? undefined : (next as Coefficient) })}
      />
      <Hint>
        Water added for each unit of volume.
        {plane && labels.length && ' A plan is 1 m thick, so 0.001 is 1 mm of rain a day.'}
      </Hint>
      <Switch
        label="Gravity"
        checked={gravity !== undefined}
        onChange={(on) => editScene({ gravity: on ? downwards() : undefined })}
      />
      {gravity && (
        <div className="stack nested">
          <VectorField
            label="ρg"
            unit={labels.pressure && `${labels.pressure}/${labels.length}`}
            value={gravity}
            onChange={(next) => editScene({ gravity: next })}
          />
          {id === 'hydrogeology' && (
            <Hint>Hydraulic head includes gravity already. With this on, h is pressure head.</Hint>
          )}
        </div>
      )}
    </>
  );
}
