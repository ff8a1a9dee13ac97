import { type OptionSchema, type OptionValues, relevantOptions } from '../../../core/options.ts';
import type { Route } from '../../../scene/skeleton-errors.ts';

/** A macro cell with fewer cells than this along a side has no second scale. */
const LEAST_CELLS_ACROSS = 2;

function doublings(from: number, most: number): number[] {
  return from > most ? [] : [from, ...doublings(2 * from, most)];
}

/**
 * The ways to refine that a method's options offer. Each of `variants` adds the pieces once more,
 * under other options.
 */
export function routesFor(
  schema: OptionSchema,
  given: OptionValues,
  sizes: { readonly cellsPerMacro: number; readonly dimension: number },
  { firstBoxes, variants }: { firstBoxes?: number; variants?: Record<string, OptionValues> } = {},
): Route[] {
  const { pieces, boxes, steps } = Object.fromEntries(relevantOptions(schema, given));
  const own = Number(given.boxes ?? boxes?.default);
  const start: OptionValues = {
    ...(boxes && { boxes: firstBoxes ?? own }),
    ...(pieces && { pieces: 1 }),
    ...(steps && { steps: 0 }),
  };
  const routes: Route[] = [];
  if (pieces?.kind === 'number') {
    for (const [label, options] of Object.entries({ 'More pieces': {}, ...variants })) {
      const counts = doublings(1, pieces.max);
      routes.push({ label, steps: counts.map((n) => ({ ...start, ...options, pieces: n })) });
    }
  } else if (steps) {
    const counts = Array.from({ length: Math.max(5, Number(given.steps ?? 0) + 1) }, (_, n) => n);
    routes.push({ label: 'Adaptive steps', steps: counts.map((n) => ({ ...start, steps: n })) });
  }
  if (boxes?.kind === 'number') {
    const room = sizes.cellsPerMacro ** (1 / sizes.dimension) / LEAST_CELLS_ACROSS;
    const counts = doublings(
      firstBoxes ?? own,
      Math.min(boxes.max, 1.01 * own * Math.max(1, room)),
    );
    routes.push({ label: 'Smaller cells', steps: counts.map((n) => ({ ...start, boxes: n })) });
  }
  return routes;
}
