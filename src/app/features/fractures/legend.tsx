import type { ReactNode } from 'react';
import { Select } from '../../kit/index.tsx';
import { ColourRamp } from '../../shell/legend.tsx';
import { useLoan } from '../../state/document.ts';
import { useUnits } from '../model/measures.ts';
import { fractureColour, useFractures } from './colours.ts';
import './fractures.css';

/** What the fractures are coloured by, and its colour bar. */
export default function FractureLegend(): ReactNode {
  const choice = fractureColour.use();
  const { colouring, isShared } = useFractures();
  const { pressureName, labels } = useUnits();
  // A lesson that hides them needs the room.
  if (useLoan() && choice === 'hidden') return null;
  const choices = [
    { id: 'flow', label: 'Fracture flow' },
    { id: 'pressure', label: `Fracture ${pressureName.toLowerCase()}` },
    { id: 'hidden', label: 'Fractures hidden' },
  ] as const;
  const unit = choice === 'pressure' ? labels.pressure : labels.rate.replace('³', '²');
  return (
    <div className="fracture-legend floating" role="group" aria-label="Colours of the fractures">
      <Select
        label="Colour fractures by"
        hideLabel
        value={choice}
        choices={choices}
        onChange={fractureColour.set}
      />
      {colouring && !isShared && (
        <>
          <div className="legend-unit">
            {[unit, colouring.field.scale === 'log' && 'log'].filter(Boolean).join(', ')}
          </div>
          <ColourRamp colouring={colouring} short />
        </>
      )}
    </div>
  );
}
