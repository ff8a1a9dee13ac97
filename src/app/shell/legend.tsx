import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatNumber } from '../../core/format.ts';
import { cssColour, cssGradient } from '../../view/colour-maps.ts';
import { formatTick, positionIn, tickDigits, ticksIn } from '../../view/fields.ts';
import type { Colouring } from '../../view/plane-surface.ts';
import { Select } from '../kit/index.tsx';
import { useApplicable, useDerived } from '../plugin/registry.ts';
import { chosenField } from '../solver/wishes.ts';
import { fieldName, useColouring } from '../stage/colouring.ts';
import { useResults, useUnit } from '../state/results.ts';
import { chooseField } from '../state/view.ts';

/** The choice of what to colour by, and the colour bar. */
export function Legend(): ReactNode {
  const fields = useApplicable('fields');
  const chosen = useDerived(chosenField);
  const units = useResults(({ model }) => model?.units.id);
  const names = useDerived(() => fields.map(fieldName));
  const caveat = useColouring()?.field.caveat;
  if (!units) return null;
  return (
    <div className="legend floating" role="group" aria-label="Colour bar">
      <Select
        label="Colour by"
        hideLabel
        value={chosen.id}
        choices={fields.map(({ id }, k) => ({ id, label: names[k] }))}
        onChange={chooseField}
      />
      <ColourBar />
      {caveat && <p className="legend-caveat">{caveat}</p>}
    </div>
  );
}

/** A `short` one has room for fewer ticks. */
export function ColourRamp({
  colouring,
  short,
}: {
  colouring: Colouring;
  short?: boolean;
}): ReactNode {
  const { field, map, range } = colouring;
  const digits = tickDigits(range);
  const ticks = ticksIn(range, field.scale, digits > 4 ? 2 : short ? 3 : 4);
  const ends = range.map((value) => formatNumber(value, digits)).join(' to ');
  return (
    <div className="colour-bar" role="img" aria-label={`From ${ends}`} title={ends}>
      <div className="colour-ramp" style={{ background: cssGradient(map) }} />
      {ticks.map((tick) => (
        <span key={tick} style={{ left: `${100 * positionIn(range, field.scale, tick)}%` }}>
          {formatTick(tick, field.scale, digits)}
        </span>
      ))}
    </div>
  );
}

function ColourBar(): ReactNode {
  const colouring = useColouring();
  const unit = useUnit(colouring?.record.quantity);
  if (!colouring) return <div className="colour-bar awaited">Not computed yet</div>;
  const { field, map, range } = colouring;
  if (field.categories) {
    return (
      <ul className="swatches">
        {field.categories.map((name, value) => (
          <li key={value}>
            <i style={{ background: cssColour(map, positionIn(range, 'linear', value)) }} />
            {name}
          </li>
        ))}
      </ul>
    );
  }
  return (
    <>
      <div className="legend-unit">
        {range !== field.range && <Lock size={12} aria-label="Locked range" />}
        {[unit, field.scale === 'log' && 'log'].filter(Boolean).join(', ')}
      </div>
      <ColourRamp colouring={colouring} />
    </>
  );
}
