import type { Difference } from '../../../analysis/difference.ts';
import { type Range, rangeOf, toDisplayField } from '../../../view/fields.ts';
import type { Sheet } from '../../../view/sheet.ts';
import type { MapContent } from '../../maps/map-pane.tsx';
import { MAP_STYLES, type MapQuantity, quantityName, withUnit } from '../../maps/quantities.ts';
import type { SolvedSide } from './solving.ts';

/** Colours span this ratio of speeds at most. */
const SPEED_RATIO = 1e4;

/** Holds the values of every side that has been solved. */
export function commonRange(
  sides: readonly (SolvedSide | undefined)[],
  quantity: MapQuantity,
): Range {
  const { scale } = MAP_STYLES[quantity];
  const ends = sides.flatMap((side) => (side ? rangeOf(side.maps[quantity], scale) : []));
  const [low, high] = toDisplayField({ values: ends, scale }).range;
  return [quantity === 'speed' ? Math.max(low, high / SPEED_RATIO) : low, high];
}

function labelOf({ units }: SolvedSide, quantity: MapQuantity, ending = ''): string {
  return withUnit(quantityName(quantity, units) + ending, units.labels[MAP_STYLES[quantity].unit]);
}

export function sideContent(
  side: SolvedSide,
  sheet: Sheet,
  quantity: MapQuantity,
  range: Range,
): MapContent {
  const { map, scale } = MAP_STYLES[quantity];
  const field = toDisplayField({ values: sheet.sample(side.maps[quantity]), scale, range });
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
  quantity: MapQuantity,
): MapContent {
  const reach = largest || 1;
  const ratio = quantity === 'permeability';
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
    label: ratio ? `${side.units.permeabilityName}, B / A` : labelOf(side, quantity, ', B − A'),
    lengthUnit: side.units.labels.length,
  };
}
