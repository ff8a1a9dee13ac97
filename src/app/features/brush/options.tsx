import { lazy, type ReactNode } from 'react';
import { MAX_PERMEABILITY, MIN_PERMEABILITY } from '../../../core/limits.ts';
import { cssGradient } from '../../../view/colour-maps.ts';
import { useDerived, usePhysics, useUnit } from '../../api.ts';
import { NumberField, Segmented, Slider } from '../../kit/index.tsx';
import {
  type BrushSettings,
  MAX_RADIUS,
  MIN_RADIUS,
  paintTarget,
  presetValues,
  useBrush,
  useBrushValue,
} from './settings.ts';

const PRESETS = [
  { id: 'barrier', label: 'Barrier' },
  { id: 'channel', label: 'Channel' },
] as const;
const TRACK = cssGradient('rock');

function setPaint(paint: BrushSettings['paint']): void {
  useBrush.setState({ paint });
}

const CoefficientOptions = lazy(() => import('../physics/brush-options.tsx'));

export function BrushOptions(): ReactNode {
  const physics = usePhysics();
  useBrush(({ target }) => target);
  return (
    <>
      {physics && <CoefficientOptions />}
      {!('type' in paintTarget()) && <RockOptions />}
      <SizeSlider />
    </>
  );
}

export function EraserOptions(): ReactNode {
  return (
    <>
      {usePhysics() && <CoefficientOptions erasing />}
      <SizeSlider />
    </>
  );
}

function RockOptions(): ReactNode {
  const paint = useBrush((brush) => brush.paint);
  const value = useBrushValue();
  const [low, high] = useDerived(presetValues);
  const unit = useUnit('permeability');
  return (
    <>
      <Segmented label="Paint" value={paint as 'barrier'} choices={PRESETS} onChange={setPaint} />
      <div className="brush-value">
        <Slider label="K" log min={low} max={high} value={value} track={TRACK} onChange={setPaint}>
          <NumberField
            label="Permeability to paint"
            hideLabel
            unit={unit}
            min={MIN_PERMEABILITY}
            max={MAX_PERMEABILITY}
            positive
            value={value}
            onChange={setPaint}
          />
        </Slider>
      </div>
    </>
  );
}

export function SizeSlider(): ReactNode {
  const radius = useBrush((brush) => brush.radius);
  return (
    <Slider
      label="Size"
      log
      min={MIN_RADIUS}
      max={MAX_RADIUS}
      value={radius}
      format={(pixels) => `${Math.round(2 * pixels)} px`}
      onChange={(pixels) => useBrush.setState({ radius: pixels })}
    />
  );
}
