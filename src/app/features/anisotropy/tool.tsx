import type { ReactNode } from 'react';
import { create } from 'zustand';
import { MAX_PERMEABILITY, MIN_PERMEABILITY } from '../../../core/limits.ts';
import { distance } from '../../../mesh/drawn/planar-graph.ts';
import { type Gesture, type StagePointer, useResults, useUnit } from '../../api.ts';
import { NumberField, Slider, Switch } from '../../kit/index.tsx';
import { paintGesture } from '../brush/gesture.ts';
import { SizeSlider } from '../brush/options.tsx';
import { rounded, typicalPermeability } from '../model/measures.ts';

interface Grain {
  /** K along the grain. By default the mean of the two directions is the rock's. */
  readonly value?: number;
  readonly ratio: number;
  /** In degrees. Without one, the grain follows the stroke. */
  readonly angle?: number;
}

/** A stroke that the grain follows is cut into legs of this many pixels, at these steps of angle. */
const LEG = 14;
const ANGLE_STEP = 5;

const useGrain = create<Grain>(() => ({ ratio: 20 }));

function valueAlong(): number {
  const { value, ratio } = useGrain.getState();
  return value ?? rounded(typicalPermeability() * Math.sqrt(ratio));
}

export function begin(start: StagePointer): Gesture {
  const { ratio, angle: fixed } = useGrain.getState();
  const paint = { value: valueAlong(), ratio };
  if (start.alt) return paintGesture(start, { erase: true });
  if (fixed !== undefined) return paintGesture(start, { ...paint, angle: fixed });

  let last = start;
  let leg: { angle: number; gesture: Gesture } | undefined;
  function advance(pointer: StagePointer): void {
    const [dx, dy] = [0, 1].map((axis) => pointer.world[axis] - last.world[axis]);
    const degrees = (Math.atan(dy / dx) * 180) / Math.PI || 0;
    const angle = ANGLE_STEP * Math.round(degrees / ANGLE_STEP) + 0;
    if (leg?.angle !== angle) leg = { angle, gesture: paintGesture(last, { ...paint, angle }) };
    leg.gesture.move?.(pointer);
    last = pointer;
  }
  return {
    move: (pointer) => distance(pointer.screen, last.screen) >= LEG && advance(pointer),
    end: (pointer) => (leg ? leg.gesture.end?.(pointer) : advance(pointer)),
  };
}

export function Options(): ReactNode {
  const { ratio, angle } = useGrain();
  const value = useResults(valueAlong);
  return (
    <>
      <NumberField
        label="K along"
        unit={useUnit('permeability')}
        min={MIN_PERMEABILITY}
        max={MAX_PERMEABILITY}
        positive
        value={value}
        onChange={(next) => useGrain.setState({ value: next })}
      />
      <Switch
        label="Along the stroke"
        checked={angle === undefined}
        onChange={(follows) => useGrain.setState({ angle: follows ? undefined : 45 })}
      />
      {angle !== undefined && (
        <NumberField
          label="Angle"
          unit="°"
          value={angle}
          onChange={(next) => useGrain.setState({ angle: next })}
        />
      )}
      <div className="slider-pair">
        {' '}
        <Slider
          label="Ratio"
          log
          min={1}
          max={1000}
          value={ratio}
          format={(next) => `${rounded(next)} : 1`}
          onChange={(next) => useGrain.setState({ ratio: next })}
        />
        <SizeSlider />
      </div>{' '}
    </>
  );
}
