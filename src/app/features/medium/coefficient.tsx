import { Settings2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { FileCoefficient, Picture } from '../../../scene/types.ts';
import { useResults } from '../../api.ts';
import { Facts, Hint, IconButton, NumberField } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { axisNames, useUnits, withoutKeys } from '../model/measures.ts';
import { Chooser, type SpecProps } from './chooser.tsx';
import { KIND_NAMES, kindOf, type Quantity, type Spec } from './kinds.ts';
import { ChannelFields, CheckerboardFields, LayerFields, LensFields } from './patterns.tsx';
import { RandomFields } from './random.tsx';
import { TensorFields } from './tensor.tsx';

export function useQuantityUnit(quantity: Quantity): string {
  const { labels } = useUnits();
  return quantity === 'porosity' || typeof quantity === 'object' ? '' : labels[quantity];
}

/** The settings of a coefficient that is more than a formula. */
function Details({ spec, ...rest }: SpecProps): ReactNode {
  if (typeof spec !== 'object') return null;
  if (Array.isArray(spec) || 'principal' in spec) return <TensorFields spec={spec} {...rest} />;
  if ('random' in spec) return <RandomFields spec={spec.random} {...rest} />;
  if ('channels' in spec) return <ChannelFields spec={spec.channels} {...rest} />;
  if ('layers' in spec) return <LayerFields spec={spec.layers} {...rest} />;
  if ('lenses' in spec) return <LensFields spec={spec.lenses} {...rest} />;
  if ('checkerboard' in spec) return <CheckerboardFields spec={spec.checkerboard} {...rest} />;
  if ('picture' in spec) return <PictureFields spec={spec.picture} {...rest} />;
  if ('regions' in spec) return <RegionFields spec={spec} {...rest} />;
  return <FileFields spec={spec} {...rest} />;
}

/** A whole coefficient: the chooser, and the settings of what is chosen. */
export function CoefficientEditor({
  label,
  onRegions,
  ...props
}: SpecProps & { label: string; onRegions?(): void }): ReactNode {
  const { spec, quantity, onChange } = props;
  const unit = useQuantityUnit(quantity);
  const formula = typeof spec === 'string';
  return (
    <>
      <Chooser label="Kind of medium" onRegions={onRegions} {...props} />
      {typeof spec !== 'object' && (
        <div className={formula ? 'formula-field' : undefined}>
          <ExpressionField {...{ label, unit, onChange }} value={spec} hideLabel={formula} />
        </div>
      )}
      {formula && (
        <Hint>
          Use {axisNames().join(', ')} and functions such as exp or sin. Any other name becomes a
          slider.
        </Hint>
      )}
      <Details {...props} />
    </>
  );
}

/** One line for a coefficient, which opens to make it any kind of medium. */
export function PartField(
  props: SpecProps<Spec | undefined> & { label: string; children?: ReactNode },
): ReactNode {
  const { label, children, spec, ...rest } = props;
  const [open, setOpen] = useState(false);
  const unit = useQuantityUnit(rest.quantity);
  const kind = spec === undefined ? undefined : kindOf(spec);
  return (
    <>
      <div className="inline top">
        <ExpressionField
          label={label}
          unit={unit}
          value={typeof spec === 'object' ? '' : (spec ?? '')}
          placeholder={kind === 'file' ? 'From a file' : kind ? KIND_NAMES[kind] : 'As elsewhere'}
          onChange={rest.onChange}
        />
        <IconButton
          icon={Settings2}
          label={`Kinds and settings: ${label}`}
          aria-pressed={open}
          onClick={() => setOpen(!open)}
        />
        {children}
      </div>
      {open && (
        <div className="stack nested" role="group" aria-label={`${label} in detail`}>
          <Chooser label="Kind" spec={spec} {...rest} />
          {spec !== undefined && <Details spec={spec} {...rest} />}
        </div>
      )}
    </>
  );
}

function PictureFields({ spec, quantity, onChange }: SpecProps<Picture>): ReactNode {
  const unit = useQuantityUnit(quantity);
  return (
    <>
      <Facts rows={[['Picture', spec.file]]} />
      {(['black', 'white'] as const).map((end) => (
        <NumberField
          key={end}
          label={end === 'black' ? 'Black' : 'White'}
          unit={unit}
          positive
          value={spec[end]}
          onChange={(value) => onChange({ picture: { ...spec, [end]: value } })}
        />
      ))}
      <Hint>Greys lie between on a logarithmic scale. Choose Picture again for another.</Hint>
    </>
  );
}

/** `only` leaves out the value for the cells in no region. */
export function RegionFields({
  spec,
  onChange,
  only,
  ...rest
}: SpecProps<{ regions: Record<string, Spec>; default?: Spec }> & { only?: boolean }): ReactNode {
  const groups = useResults(({ model }) => model?.mesh.regions) ?? [];
  const values = new Map(Object.entries(spec.regions));
  const unset = groups.filter(({ aliases = [] }) => !aliases.some((alias) => values.has(alias)));
  const names = new Set([...values.keys(), ...unset.map(({ name }) => name)]);
  return (
    <>
      {[...names].map((name) => (
        <PartField
          key={name}
          {...rest}
          label={name}
          spec={values.get(name)}
          onChange={(value) => onChange({ ...spec, regions: { ...spec.regions, [name]: value } })}
        >
          {values.has(name) && spec.default !== undefined && (
            <IconButton
              icon={X}
              label={`Give ${name} no value of its own`}
              onClick={() =>
                onChange(
                  values.size > 1
                    ? { ...spec, regions: withoutKeys(spec.regions, name) }
                    : (spec.default as Spec),
                )
              }
            />
          )}
        </PartField>
      ))}
      {!only && (
        <PartField
          {...rest}
          label="Elsewhere"
          spec={spec.default}
          onChange={(value) => onChange({ ...spec, default: value })}
        />
      )}
    </>
  );
}

function FileFields({ spec, onChange }: SpecProps<FileCoefficient>): ReactNode {
  return (
    <>
      <Facts rows={[['File', spec.file]]} />
      <NumberField
        label="Multiply by"
        value={spec.scale ?? 1}
        onChange={(scale) => onChange({ ...spec, scale })}
      />
    </>
  );
}
