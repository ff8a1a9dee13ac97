import { Lock, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { COLOUR_MAPS, type ColourMapId, cssGradient } from '../../../view/colour-maps.ts';
import { tickDigits } from '../../../view/fields.ts';
import {
  chooseField,
  fieldName,
  hasPlaneMesh,
  notify,
  useColouring,
  useDerived,
} from '../../api.ts';
import { Hint, IconButton, NumberField, Segmented, Select, Switch } from '../../kit/index.tsx';
import { useApplicable } from '../../plugin/registry.ts';
import { chosenField } from '../../solver/wishes.ts';
import { colourMap, colourRange, smoothColours } from '../../state/view.ts';

const MAPS = (Object.keys(COLOUR_MAPS) as ColourMapId[]).map((id) => ({
  id,
  label: COLOUR_MAPS[id].label,
}));

export function FieldSection(): ReactNode {
  const fields = useApplicable('fields');
  const names = useDerived(() => fields.map(fieldName));
  const chosen = useDerived(chosenField);
  const plane = useDerived(hasPlaneMesh);
  const map = colourMap.use() ?? chosen.colourMap;
  const smooth = smoothColours.use();
  const head = chosen.family?.id ?? chosen.id;
  const parts = fields.flatMap(({ id, family }) =>
    family?.id === head ? { id, label: family.part } : [],
  );
  return (
    <>
      <div className="field-choices" role="radiogroup" aria-label="Field">
        {fields.map(
          (field, k) =>
            (field.family?.id ?? field.id) === field.id && (
              <label key={field.id}>
                <input
                  type="radio"
                  name="field"
                  checked={field.id === head}
                  onChange={() => chooseField(field.id)}
                />
                <i style={{ background: cssGradient(field.id === head ? map : field.colourMap) }} />
                {field.family?.label ?? names[k]}
              </label>
            ),
        )}
      </div>
      {parts.length > 1 && (
        <div className="field-parts">
          <Segmented
            label="Part of the field"
            value={chosen.id}
            choices={parts}
            onChange={chooseField}
          />
        </div>
      )}
      {chosen.query === 'layers/pressure' && plane && (
        <Switch label="Smooth across cells" checked={smooth} onChange={smoothColours.set} />
      )}
      {chosen.id === 'defect' && <Hint>What each cell gains or loses, over the total inflow.</Hint>}
    </>
  );
}

export function ScaleSection(): ReactNode {
  const chosen = useDerived(chosenField);
  const map = colourMap.use() ?? chosen.colourMap;
  return (
    <>
      <Select label="Map" value={map} choices={MAPS} onChange={colourMap.set} />
      <RangeRow />
    </>
  );
}

function RangeRow(): ReactNode {
  const colouring = useColouring();
  const locked = colourRange.use() !== null;
  const range = colouring?.range ?? [0, 1];
  const common = {
    hideLabel: true,
    digits: tickDigits(range),
    positive: colouring?.field.scale === 'log',
  };

  function setRange(low: number, high: number): void {
    if (low < high) colourRange.set([low, high]);
    else notify('The colour range must run from a lower value to a higher one.');
  }

  return (
    <div className="row">
      <span>Range</span>
      <div className="inline">
        <NumberField
          {...common}
          label="Lowest colour"
          value={range[0]}
          onChange={(low) => setRange(low, range[1])}
        />
        <NumberField
          {...common}
          label="Highest colour"
          value={range[1]}
          onChange={(high) => setRange(range[0], high)}
        />
        <IconButton
          icon={locked ? Lock : LockOpen}
          label="Lock the range"
          aria-pressed={locked}
          onClick={() => colourRange.set(locked ? null : range)}
        />
      </div>
    </div>
  );
}
