import { COLOUR_MAPS } from '../colour-maps.ts';
import { BLANK, positionIn } from '../fields.ts';
import type { Colouring } from '../plane-surface.ts';

/** The colours of marks on a plane mesh. The rim keeps them visible where the fill is like them. */
export interface Ink {
  readonly streamline: string;
  readonly equipotential: string;
  readonly particle: string;
  readonly rim: string;
}

export const LIGHT_INK: Ink = {
  streamline: '#ffffff',
  equipotential: '#8fdcff',
  particle: '#e2f8ff',
  rim: 'rgb(8 14 28 / 0.4)',
};
const DARK_INK: Ink = {
  streamline: '#14284b',
  equipotential: '#c2410c',
  particle: '#14407f',
  rim: 'rgb(255 255 255 / 0.45)',
};

/** What the user placed has one colour everywhere. */
export const TRACE_COLOUR = '#ffb224';
export const SECTION_COLOUR = '#ff7ab8';

const SAMPLES = 499;
/** Of the fill's mean, from 0 to 255. */
const PALE = 172;

/** Dark on a field that is mostly pale, and otherwise light. */
export function inkFor(colouring: Colouring | undefined): Ink {
  if (!colouring) return LIGHT_INK;
  const { field, map, range } = colouring;
  const [start, end] = field.range.map((value) => positionIn(range, field.scale, value));
  let excess = 0;
  for (let k = 0; k < SAMPLES; k++) {
    const position = field.positions[Math.floor(((k * 0.618034) % 1) * field.positions.length)];
    if (!(position > BLANK / 2)) continue;
    const [r, g, b] = COLOUR_MAPS[map].at(
      Math.min(1, Math.max(0, start + position * (end - start))),
    );
    excess += 0.3 * r + 0.59 * g + 0.11 * b - PALE;
  }
  return excess > 0 ? DARK_INK : LIGHT_INK;
}
