import type { ColourMapId } from '../../../view/colour-maps.ts';
import type { Scale } from '../../../view/fields.ts';
import { MAP_STYLES, quantityChoices } from '../../maps/quantities.ts';
import type { SolvedSide } from './solving.ts';

/** Something that a side has a map of. */
export interface Quantity {
  readonly id: string;
  readonly label: string;
  readonly map: ColourMapId;
  readonly scale: Scale;
  readonly unit?: string;
  /** A material on a logarithmic scale, which two sides differ in by a factor. */
  readonly ratio?: boolean;
}

export function quantitiesOf({
  physics,
  units,
}: Pick<SolvedSide, 'physics' | 'units'>): readonly Quantity[] {
  return (
    physics?.quantities ??
    quantityChoices(units).map(({ id, label }) => {
      const { map, scale, unit } = MAP_STYLES[id];
      return { id, label, map, scale, unit: units.labels[unit], ratio: id === 'permeability' };
    })
  );
}
