import type { Elements } from '../../methods/upscaling/periodic-elements.ts';
import type { PatternName } from './cells.ts';

/** K_xx, K_xz, K_zz and K_yy, in mD. */
export type Entries = readonly [number, number, number, number];

export interface Example {
  readonly number: number;
  readonly pattern: PatternName;
  readonly elements: Elements;
  readonly published?: Entries;
  /** By an independent code, on the recovered patterns. */
  readonly recomputed?: Entries;
  /** The published eigenvalues in the x-z plane, and the angle in degrees. */
  readonly principal?: readonly [number, number, number?];
}

// prettier-ignore
export const EXAMPLES: readonly Example[] = [
  { number: 1, pattern: 'A', elements: 'nodal', published: [10.83, -12.69, 21.6, 42.25], principal: [30, 2.43, -56.5] },
  { number: 1, pattern: 'A', elements: 'mixed', published: [10.46, -12.26, 20.87, 42.25], principal: [28.98, 2.352] },
  { number: 2, pattern: 'B', elements: 'nodal', published: [3.319, 0.2939, 2.442, 42.25], principal: [3.409, 2.352, 16.91] },
  { number: 2, pattern: 'B', elements: 'mixed', recomputed: [3.1984, 0.29, 2.3782, 42.25] },
  { number: 3, pattern: 'A', elements: 'nodal', published: [6.33, -6.106, 11.59, 6.474], principal: [15.61, 2.313, -56.65] },
  { number: 3, pattern: 'B', elements: 'nodal', published: [3.092, 0.257, 2.328, 6.516], principal: [3.17, 2.25, 16.93] },
];

// prettier-ignore
export const WELL_EXAMPLES: readonly Required<Omit<Example, 'principal'>>[] = [
  { number: 4, pattern: 'A', elements: 'nodal', published: [7.315, -7.521, 13.63, 5.152], recomputed: [7.305, -7.528, 13.585, 4.78] },
  { number: 4, pattern: 'A', elements: 'mixed', published: [7.053, -7.281, 13.075, 5.152], recomputed: [7.084, -7.317, 13.143, 4.108] },
  { number: 5, pattern: 'B', elements: 'nodal', published: [4.412, 0.367, 2.361, 6.192], recomputed: [4.36, 0.369, 2.339, 5.717] },
  { number: 5, pattern: 'B', elements: 'mixed', published: [3.958, 0.352, 2.223, 5.113], recomputed: [3.996, 0.354, 2.234, 4.931] },
];

/** The published eigenvalues of Example 4 by nodal elements, largest first. */
export const EXAMPLE_4_PRINCIPAL = [18.63, 5.152, 2.317];

export const GLOBAL_EXAMPLES = [
  { average: 'pressure-dissipation', published: [7.521, -8.261, 14.46, 5.033] },
  { average: 'pressure-flux', published: [7.813, -8.027, 15.33, 5.158] },
] as const;
