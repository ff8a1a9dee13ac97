import type { ReactNode } from 'react';
import { cssGradient } from '../../../view/colour-maps.ts';
import { useDerived } from '../../api.ts';
import { NumberField, Select, Slider } from '../../kit/index.tsx';
import { paintFor, paintTarget, paintTargets, useBrush } from '../brush/settings.ts';

/** Which coefficient the brush paints, and with what unless that is the permeability. */
export default function CoefficientOptions({ erasing }: { erasing?: boolean }): ReactNode {
  const { values } = useBrush();
  const targets = useDerived(paintTargets);
  const target = paintTarget();
  const paint = 'type' in target && !erasing && paintFor(target);
  const set = (value: number): void =>
    useBrush.setState({ values: { ...values, [target.id]: value } });
  return (
    <>
      <Select
        label="Coefficient to paint"
        hideLabel
        value={target.id}
        choices={targets}
        onChange={(id) => useBrush.setState({ target: id })}
      />
      {paint && (
        <div className="brush-value">
          <Slider label="Value" {...paint} track={cssGradient('rock')} onChange={set}>
            <NumberField label="Value to paint" hideLabel value={paint.value} onChange={set} />
          </Slider>
        </div>
      )}
    </>
  );
}
