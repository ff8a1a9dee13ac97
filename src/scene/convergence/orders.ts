import { fittedSlope } from '../../core/slope.ts';

/** An error below this share of the solution is the solver's, and not the mesh's. */
const NOISE = 1e-9;
/** The slope is fitted to the finest meshes only. */
const FITTED_LEVELS = 3;

/** L2 norms: of the pressure, of the velocity, and of the pressure's means over the cells. */
export type Errors = Readonly<Record<'pressure' | 'velocity' | 'means', number>>;

export interface Level {
  readonly cells: number;
  /** The side of a square or a cube of the mean cell's volume. */
  readonly h: number;
  /** The norms of the exact solution. */
  readonly scale: Errors;
  /** For each method: its errors, or why there are none. */
  readonly outcomes: readonly (Errors | string)[];
}

/** The slope of one method's error; 'exact' if all are noise, and undefined without two that are not. */
export function fittedOrder(
  levels: readonly Level[],
  method: number,
  norm: keyof Errors,
): number | 'exact' | undefined {
  const points = levels.flatMap(({ h, scale, outcomes: { [method]: errors } }) =>
    typeof errors === 'string'
      ? []
      : [{ h, error: errors[norm], noisy: errors[norm] <= NOISE * scale[norm] }],
  );
  if (points.length > 0 && points.every(({ noisy }) => noisy)) return 'exact';
  const fitted = points.filter(({ noisy }) => !noisy).slice(-FITTED_LEVELS);
  if (fitted.length < 2) return undefined;
  return fittedSlope(
    fitted.map(({ h }) => h),
    fitted.map(({ error }) => error),
  );
}
