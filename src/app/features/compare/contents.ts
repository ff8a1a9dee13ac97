import type { Difference } from '../../../analysis/difference.ts';
import { type Range, rangeOf, toDisplayField } from '../../../view/fields.ts';
import type { Sheet } from '../../../view/sheet.ts';
import type { MapContent } from '../../maps/map-pane.tsx';
import { withUnit } from '../../maps/quantities.ts';
import { quantitiesOf, type Quantity } from './quantities.ts';
import type { SolvedSide } from './solving.ts';

/** Colours span this ratio of speeds at most. */
const SPEED_RATIO = 1e4;

/** Holds the values of every side that has been solved. */
export function commonRange(
  sides: readonly (SolvedSide | undefined)[],
  { id, scale, map }: Quantity,
): Range {
  const ends = sides.flatMap((side) => (side?.maps[id] ? rangeOf(side.maps[id], scale) : []));
  const [low, high] = toDisplayField({ values: ends, scale }).range;
  if (map === 'balance') return [Math.min(low, -high), Math.max(-low, high)];
  return [id === 'speed' ? Math.max(low, high / SPEED_RATIO) : low, high];
}

function labelOf(side: SolvedSide, quantity: Quantity, ending = ''): string {
  const { label, unit = '' } = quantitiesOf(side).find(({ id }) => id === quantity.id) ?? quantity;
  return withUnit(label + ending, unit);
}

export function sideContent(
  side: SolvedSide,
  sheet: Sheet,
  quantity: Quantity,
  range: Range,
): MapContent | undefined {
  const { id, map, scale } = quantity;
  if (!side.maps[id]) return undefined;
  const field = toDisplayField({ values: sheet.sample(side.maps[id]), scale, range });
  return {
    geometry: sheet.geometry,
    colouring: { field, map, range },
    contours: side.contours,
    label: labelOf(side, quantity),
    lengthUnit: side.units.labels.length,
  };
}

/** White where the two agree. `side` and `sheet` are those that the difference lies on. */
export function differenceContent(
  { values, largest }: Difference,
  side: SolvedSide,
  sheet: Sheet,
  quantity: Quantity,
): MapContent {
  const reach = largest || 1;
  const { ratio } = quantity;
  const sampled = sheet.sample(values);
  const field = toDisplayField(
    ratio
      ? {
          values: sampled.map((log) => 10 ** log),
          scale: 'log',
          range: [10 ** -reach, 10 ** reach],
        }
      : { values: sampled, range: [-reach, reach] },
  );
  return {
    geometry: sheet.geometry,
    colouring: { field, map: 'balance', range: field.range },
    label: ratio ? `${quantity.label}, B / A` : labelOf(side, quantity, ', B − A'),
    lengthUnit: side.units.labels.length,
  };
}
