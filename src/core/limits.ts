import { InputError } from './errors.ts';
import { formatCount } from './format.ts';

export const MAX_CELLS = 4_000_000;

export const MAX_STEPS = 100_000;
/** A transient run keeps at most this many frames after the initial one, in this much memory. */
export const MAX_FRAMES = 1000;
export const MAX_FRAME_BYTES = 400e6;

/** Permeabilities in this range keep every squared norm inside double precision. */
export const MIN_PERMEABILITY = 1e-100;
export const MAX_PERMEABILITY = 1e100;

/** Call with the size a mesh would have, before allocating it. */
export function checkCellCount(cells: number): void {
  if (cells <= MAX_CELLS) return;
  throw new InputError(
    `the mesh would have ${formatCount(cells)} cells; the limit is ${formatCount(MAX_CELLS)} cells.`,
  );
}
