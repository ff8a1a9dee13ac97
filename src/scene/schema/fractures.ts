import { COUPLINGS } from '../../problem/fractures.ts';
import {
  about,
  choice,
  finite,
  formula,
  keyed,
  list,
  object,
  oneOf,
  optional,
  positive,
  text,
} from './parts.ts';

const where = optional('The ends at whose centres this expression holds.', text);
const end = keyed({
  pressure: { where, pressure: formula },
  flux: { where, flux: about('Outward u·n, over the aperture.', formula) },
});

const properties = {
  name: optional('For messages and results.', text),
  aperture: about('The width; for a channel, its cross-section.', formula),
  permeability: about('Along it.', formula),
  across: optional('The permeability across it; 0 seals it. By default the same.', formula),
  exchange: optional('σ over all walls, in place of what `across` gives.', formula),
  source: optional('Per volume of the fracture; positive injects.', formula),
  porosity: optional('For travel times; 1 by default.', formula),
  ends: optional(
    "In place of the rock's boundary conditions. The last that holds wins.",
    list(end),
  ),
};

const id = oneOf([finite, text], (input) => (typeof input === 'number' ? finite : text));

const set = keyed({
  line: {
    ...properties,
    line: about(
      'In a solid, x, y points make an upright wall and x, y, z points a channel.',
      list(list(finite, 2, 3), 2),
    ),
  },
  polygon: { ...properties, polygon: about('Flat, in a solid.', list(list(finite, 3, 3), 3)) },
  file: {
    ...properties,
    file: about('A CSV table of segments or polygons.', text),
    ids: optional('Only these rows, which earlier sets then give up.', list(id, 1)),
  },
  group: { ...properties, group: about("Of the mesh's file; * stands for any text.", text) },
});

export const fractures = object({
  sets: about('Each is one fracture, or several with the same properties.', list(set)),
  coupling: optional('The first two cut the mesh to fit.', choice(COUPLINGS)),
  cellSize: optional("Of the fractures' own mesh, where it need not fit.", formula),
  tolerance: optional('Fractures this close touch.', positive),
});
