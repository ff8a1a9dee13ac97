import type { ReactNode } from 'react';
import { Hint, Select } from '../../kit/index.tsx';
import { ColourRamp } from '../../shell/legend.tsx';
import {
  colourChoices,
  type NamedColours,
  useColours,
  useExportedLegend,
  usePicture,
} from './answers.ts';
import { skeletonColour } from './settings.ts';
import './multiscale.css';

const PLAIN = { id: 'none', label: 'Plain skeleton' };

export function ColourChoice(): ReactNode {
  const picture = usePicture();
  const colours = useColours(picture);
  if (!picture?.values.length) return <Hint>Ticks part the pieces of each coarse face.</Hint>;
  return (
    <Select
      label="Colour the skeleton by"
      hideLabel
      value={colours?.id ?? PLAIN.id}
      choices={[...colourChoices(picture), PLAIN]}
      onChange={skeletonColour.set}
    />
  );
}

/** What the skeleton is coloured by, and its colour bar. A plain one has none. */
export function SkeletonLegend({ colours }: { colours?: NamedColours }): ReactNode {
  useExportedLegend(colours);
  if (!colours) return null;
  return (
    <div className="skeleton-legend floating" role="group" aria-label="Colours of the skeleton">
      <ColourChoice />
      <ColourRamp colouring={colours.colouring} />
    </div>
  );
}
