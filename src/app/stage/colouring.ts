import type { Colouring } from '../../view/plane-surface.ts';
import { applicable, useDerived } from '../plugin/registry.ts';
import type { ColourField } from '../plugin/types.ts';
import { chosenField } from '../solver/wishes.ts';
import { useResults } from '../state/results.ts';
import { colourMap, colourRange } from '../state/view.ts';

export type ShownColouring = Colouring & { readonly record: ColourField };

/** The field on show, with the map and range that it is drawn in. */
export function currentColouring(): ShownColouring | undefined {
  const { field } = useResults.getState();
  const record = field && applicable('fields').find(({ id }) => id === field.id);
  if (!record) return undefined;
  // Until a newly chosen field arrives, the old one keeps its own colours.
  const chosen = record === chosenField();
  const locked = chosen ? colourRange.get() : null;
  const usable = locked && (field.scale === 'linear' || locked[0] > 0);
  return {
    field,
    record,
    map: (chosen && colourMap.get()) || record.colourMap,
    range: usable ? locked : field.range,
  };
}

export function useColouring(): ShownColouring | undefined {
  return useDerived(currentColouring);
}

/** The field's label, in the words of the scene's units: head rather than pressure, say. */
export function fieldName({ id, label }: ColourField): string {
  const units = useResults.getState().model?.units;
  if (id === 'permeability') return units?.permeabilityName ?? label;
  return id === 'pressure' ? (units?.pressureName ?? label) : label;
}
