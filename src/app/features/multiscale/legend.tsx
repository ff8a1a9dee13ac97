import type { ReactNode } from 'react';
import { Select } from '../../kit/index.tsx';
import { ColourRamp } from '../../shell/legend.tsx';
import { colourChoice, useColours, usePicture } from './answers.ts';
import { skeletonColour } from './settings.ts';
import './multiscale.css';

const PLAIN = { id: 'none', label: 'Plain skeleton' };

/** What the skeleton is coloured by, and its colour bar. */
export default function SkeletonLegend(): ReactNode {
  const picture = usePicture();
  const colours = useColours(picture);
  if (!picture?.values.length) return null;
  return (
    <div className="skeleton-legend floating" role="group" aria-label="Colours of the skeleton">
      <Select
        label="Colour the skeleton by"
        hideLabel
        value={colours?.id ?? PLAIN.id}
        choices={[...picture.values.map(colourChoice), PLAIN]}
        onChange={skeletonColour.set}
      />
      {colours && <ColourRamp colouring={colours.colouring} />}
    </div>
  );
}
