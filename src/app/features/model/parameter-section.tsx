import { X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Parameter } from '../../../scene/types.ts';
import { editScene, useScene } from '../../api.ts';
import { IconButton, NumberField, Slider } from '../../kit/index.tsx';
import { Fold, VectorField } from './controls.tsx';
import { withoutKeys } from './measures.ts';
import { usedNames } from './parameters.ts';

type Ranged = Exclude<Parameter, number>;

/** A bare number slides from zero to its double. */
function ranged(parameter: Parameter): Ranged {
  if (typeof parameter === 'object') return parameter;
  const end = 2 * parameter || 1;
  return { value: parameter, min: Math.min(0, end), max: Math.max(0, end) };
}

function set(name: string, parameter: Parameter): void {
  editScene(({ parameters }) => ({ parameters: { ...parameters, [name]: parameter } }));
}

export default function ParameterSection(): ReactNode {
  const scene = useScene((whole) => whole);
  const used = useMemo(() => usedNames(scene), [scene]);
  const { parameters = {} } = scene;
  const sliders = Object.entries(parameters).map(([name, given]) => [name, ranged(given)] as const);
  return (
    <>
      {sliders.map(([name, slider]) => {
        const change = (value: number): void =>
          set(name, {
            ...slider,
            value,
            min: Math.min(slider.min, value),
            max: Math.max(slider.max, value),
          });
        return (
          <div key={name} className="amount inline top">
            <Slider label={name} {...slider} onChange={change}>
              <NumberField label={name} hideLabel value={slider.value} onChange={change} />
            </Slider>
            {!used.has(name) && (
              <IconButton
                icon={X}
                label={`Remove ${name}, which nothing uses`}
                onClick={() => editScene({ parameters: withoutKeys(parameters, name) })}
              />
            )}
          </div>
        );
      })}
      <Fold label="Slider ranges">
        {sliders.map(([name, { value, min, max }]) => (
          <VectorField
            key={name}
            label={name}
            names={['min', 'max']}
            value={[min, max]}
            onChange={(ends) =>
              set(name, { value, min: Math.min(...ends), max: Math.max(...ends) })
            }
          />
        ))}
      </Fold>
    </>
  );
}
