import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Channels, Checkerboard, Layers, Lenses } from '../../../scene/types.ts';
import { useDerived } from '../../api.ts';
import { Button, IconButton, Slider } from '../../kit/index.tsx';
import { Amount, SeedField, VectorField } from '../model/controls.tsx';
import { domainBox, rounded, useUnits } from '../model/measures.ts';
import type { SpecProps } from './chooser.tsx';
import { PartField } from './coefficient.tsx';
import { AngleField, LengthField, LengthFields } from './geometry-fields.tsx';
import type { Spec } from './kinds.ts';

type Scattered = Pick<Lenses<Spec>, 'seed' | 'count' | 'angle' | 'inside' | 'outside'>;

/** What channels and lenses share, round the fields of their own. */
function ScatteredFields(
  props: Omit<SpecProps<Scattered>, 'onChange'> & {
    most: number;
    set(change: Partial<Scattered>): void;
    children: ReactNode;
  },
): ReactNode {
  const { spec, most, set, children, ...rest } = props;
  return (
    <>
      <PartField
        {...rest}
        label="Inside"
        spec={spec.inside}
        onChange={(inside) => set({ inside })}
      />
      <PartField
        {...rest}
        label="Outside"
        spec={spec.outside}
        onChange={(outside) => set({ outside })}
      />
      <Slider
        label="Count"
        min={0}
        max={Math.max(most, spec.count)}
        step={1}
        value={spec.count}
        format={String}
        onChange={(count) => set({ count })}
      />
      {children}
      <AngleField label="Rotation" value={spec.angle ?? 0} onChange={(angle) => set({ angle })} />
      <SeedField value={spec.seed} onChange={(seed) => set({ seed })} />
    </>
  );
}

export function ChannelFields({ onChange, ...props }: SpecProps<Channels<Spec>>): ReactNode {
  const { spec } = props;
  const set = (change: Partial<Channels<Spec>>): void =>
    onChange({ channels: { ...spec, ...change } });
  const [length, breadth = length, height] = useDerived(() => domainBox().size);
  return (
    <ScatteredFields {...props} most={12} set={set}>
      <LengthField label="Width" value={spec.width} onChange={(width) => set({ width })} />
      {height !== undefined && (
        <LengthField
          label="Thickness"
          value={spec.thickness ?? rounded(height / 4)}
          onChange={(thickness) => set({ thickness })}
        />
      )}
      <Amount
        label="Amplitude"
        unit={useUnits().labels.length}
        range={[0, rounded(breadth / 2, 1)]}
        value={spec.amplitude ?? rounded(breadth / 12)}
        onChange={(amplitude) => set({ amplitude })}
      />
      <LengthField
        label="Wavelength"
        value={spec.wavelength ?? rounded(length / 2)}
        onChange={(wavelength) => set({ wavelength })}
      />
    </ScatteredFields>
  );
}

export function LensFields({ onChange, ...props }: SpecProps<Lenses<Spec>>): ReactNode {
  const set = (change: Partial<Lenses<Spec>>): void =>
    onChange({ lenses: { ...props.spec, ...change } });
  return (
    <ScatteredFields {...props} most={100} set={set}>
      <LengthFields label="Radius" value={props.spec.radii} onChange={(radii) => set({ radii })} />
    </ScatteredFields>
  );
}

/** Beds are listed as they lie, with the highest first. */
export function LayerFields({ spec, onChange, ...rest }: SpecProps<Layers<Spec>>): ReactNode {
  const { values, thicknesses = values.map(() => 1) } = spec;
  const set = (change: Partial<Layers<Spec>>): void => onChange({ layers: { ...spec, ...change } });
  const total = thicknesses.reduce((sum, thickness) => sum + thickness);
  const beds = values.map((value, k) => {
    const name = `Bed ${values.length - k}`;
    return (
      <div key={name} className="stack tight" role="group" aria-label={name}>
        <PartField
          {...rest}
          label={name}
          spec={value}
          onChange={(next) => set({ values: values.with(k, next) })}
        />
        <div className="inline">
          <Slider
            label="Thickness"
            log
            min={Math.min(0.1, ...thicknesses)}
            max={Math.max(10, ...thicknesses)}
            value={thicknesses[k]}
            format={(thickness) => `${Math.round((100 * thickness) / total)}%`}
            onChange={(next) => set({ thicknesses: thicknesses.with(k, next) })}
          />
          <IconButton
            icon={Trash2}
            label={`Delete ${name.toLowerCase()}`}
            disabled={values.length === 1}
            onClick={() =>
              set({ values: values.toSpliced(k, 1), thicknesses: thicknesses.toSpliced(k, 1) })
            }
          />
        </div>
      </div>
    );
  });
  const addBed = (): void =>
    set({
      values: [values[1] ?? values[0], ...values],
      thicknesses: [rounded(total / values.length), ...thicknesses],
    });
  return (
    <>
      <AngleField label="Dip" value={spec.angle ?? 0} onChange={(angle) => set({ angle })} />
      {beds.reverse()}
      <Button icon={Plus} onClick={addBed}>
        Add a bed below
      </Button>
    </>
  );
}

export function CheckerboardFields(props: SpecProps<Checkerboard<Spec>>): ReactNode {
  const { spec, onChange, ...rest } = props;
  const [first, second] = spec.values;
  const set = (change: Partial<Checkerboard<Spec>>): void =>
    onChange({ checkerboard: { ...spec, ...change } });
  const squares = useDerived(() => domainBox().size.map((_, axis) => spec.squares[axis] ?? 1));
  return (
    <>
      <VectorField
        label="Squares"
        integer
        min={1}
        value={squares}
        onChange={(next) => set({ squares: next })}
      />
      <PartField
        {...rest}
        label="First"
        spec={first}
        onChange={(next) => set({ values: [next, second] })}
      />
      <PartField
        {...rest}
        label="Second"
        spec={second}
        onChange={(next) => set({ values: [first, next] })}
      />
    </>
  );
}
