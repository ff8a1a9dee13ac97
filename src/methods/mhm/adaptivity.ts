import type { OptionSchema } from '../../core/options.ts';

/** The id of an adaptive method's estimate: as a named field, on the skeleton, and as a diagnostic. */
export const ESTIMATE = 'estimate';

/** The options of every adaptive method. */
export function adaptiveOptions(threshold: number): OptionSchema {
  return {
    steps: {
      kind: 'number',
      label: 'Adaptive steps',
      description: 'How often to estimate the error, refine where it is large, and solve again.',
      min: 0,
      max: 30,
      integer: true,
      default: 0,
      keepsMemory: true,
    },
    threshold: {
      kind: 'number',
      label: 'Threshold',
      description: 'Refine where the indicator reaches this share of the largest. 0 refines all.',
      min: 0,
      max: 1,
      default: threshold,
      keepsMemory: true,
    },
  };
}

/** Those that can be refined and whose indicator reaches a share of the largest among such. */
export function markLargest(
  indicators: Float64Array,
  threshold: number,
  canRefine: (index: number) => boolean = () => true,
): number[] {
  const open = [...indicators.keys()].filter(canRefine);
  const largest = open.reduce((most, index) => Math.max(most, indicators[index]), 0);
  return largest > 0 ? open.filter((index) => indicators[index] >= threshold * largest) : [];
}

/** The fewest that can be refined and hold this share of the squared estimate among such (Dörfler). */
export function markBulk(
  indicators: Float64Array,
  share: number,
  canRefine: (index: number) => boolean = () => true,
): number[] {
  const open = [...indicators.keys()]
    .filter(canRefine)
    .sort((a, b) => indicators[b] - indicators[a]);
  let left = share * open.reduce((sum, index) => sum + indicators[index] ** 2, 0);
  let count = 0;
  while (count < open.length && left > 0) left -= indicators[open[count++]] ** 2;
  return open.slice(0, count);
}
