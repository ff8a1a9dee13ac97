import { type Feature, useResults } from '../../api.ts';
import type { ColourField } from '../../plugin/types.ts';

/** Menus compare records by identity, so each is made once. */
const records = new Map<string, ColourField>();

/** Offers as colours whatever fields the last solve added. */
export default {
  get fields() {
    return (useResults.getState().report?.namedFields ?? []).map(({ id, label, quantity }) => {
      const key = JSON.stringify([id, label, quantity]);
      const record = records.get(key) ?? {
        id,
        order: 45,
        label,
        query: 'layers/named',
        needs: 'solution',
        argument: () => id,
        colourMap: quantity === 'pressure' ? 'water' : 'viridis',
        quantity,
      };
      records.set(key, record);
      return record;
    });
  },
} satisfies Feature;
