import type { OptionSchema } from '../../core/options.ts';
import { MACRO_OPTIONS, wholeNumber } from '../mhm/options.ts';

/** What `spacesOf` reads. `multiplier` names what lives on the faces. */
export function multiscaleOptions(multiplier: string, degree: number): OptionSchema {
  return {
    ...MACRO_OPTIONS,
    degree: wholeNumber(
      'Face degree',
      `ℓ, of the ${multiplier} on each piece of a macro face.`,
      [0, 4],
      degree,
    ),
    pieces: wholeNumber('Pieces per face', 'Along each direction of a macro face.', [1, 256], 1),
    refinement: wholeNumber(
      'Local refinement',
      'How often the local problems halve the cells of the mesh.',
      [0, 6],
      0,
    ),
    localDegree: wholeNumber(
      'Local degree',
      'k, within the macro cells. 0 lets each pick one that is safe, and at least 2.',
      [0, 7],
      0,
    ),
  };
}

/** What `conformingPatchwork` reads. */
export const CONFORMING_OPTIONS: OptionSchema = {
  degree: wholeNumber('Degree', 'Of the polynomials in each cell.', [1, 5], 2),
  coarse: wholeNumber(
    'Coarse boxes across',
    'Above 0, the elements are the simplices of so coarse a grid, and the medium is integrated within them.',
    [0, 512],
    0,
  ),
};
