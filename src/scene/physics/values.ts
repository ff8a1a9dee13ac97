import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import type { Admissible, ValueSpec } from '../../problem/physics.ts';
import { checkAxisCount } from '../build/formulas.ts';

/** One number of a value: what the scene wrote for it, where, and which component it is. */
export interface Part<T> {
  readonly written: T;
  readonly place: string;
  readonly component: number;
}

/** A value's default as a scene on a mesh with so many axes would write it. */
export function defaultOf(spec: ValueSpec, axes: number): number | string | (number | string)[] {
  const given = spec.default;
  if (typeof given !== 'object') return given;
  return spec.type === 'vector'
    ? Array.from({ length: axes }, (_, k) => given[k] ?? 0)
    : [...given];
}

/** Splits a scalar, complex or vector value into its numbers. Those left out are zero. */
export function partsOf<T>(
  { type }: ValueSpec,
  written: T | readonly T[],
  axes: readonly number[],
  place: string,
): Part<T>[] {
  if (!Array.isArray(written)) {
    if (type !== 'vector') return [{ written: written as T, place, component: 0 }];
    if (written === 0) return [];
    throw new InputError(`${place}: must be a list with an entry for each axis of the mesh.`);
  }
  if (type === 'vector') checkAxisCount(written, axes.length, place);
  else if (type !== 'complex') throw new InputError(`${place}: must be one value, not a list.`);
  else if (written.length !== 2) {
    throw new InputError(`${place}: must be one value, or a real and an imaginary part.`);
  }
  return written.map((entry: T, k) => {
    if (Array.isArray(entry))
      throw new InputError(`${place}[${k}]: must be one value, not a list.`);
    return { written: entry, place: `${place}[${k}]`, component: type === 'vector' ? axes[k] : k };
  });
}

/** Throws at the first value that is not finite or out of range; `describe` says where that is. */
export function checkRange(
  values: ArrayLike<number>,
  { label, range = {} }: Pick<ValueSpec, 'label' | 'range'>,
  place: string,
  describe: (index: number) => string = () => '',
): void {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = range;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const largeEnough = value > above && value >= atLeast;
    if (largeEnough && value < below && value <= atMost) continue;
    const found = `${label} is ${formatNumber(value, 7)} ${describe(k)}`.trim();
    if (!Number.isFinite(value)) throw new InputError(`${place}: ${found}; it must be finite.`);
    const why = (largeEnough ? range.whyNotMore : range.whyNotLess) ?? '';
    throw new InputError(`${place}: ${found}; it must be ${describeRange(range)}. ${why}`.trim());
  }
}

function describeRange({ above, atLeast, below, atMost }: Admissible): string {
  const bounds = { above, 'at least': atLeast, below, 'at most': atMost };
  return Object.entries(bounds)
    .flatMap(([words, bound]) => (bound === undefined ? [] : `${words} ${formatNumber(bound)}`))
    .join(' and ')
    .replace(/^above 0$/, 'positive');
}
