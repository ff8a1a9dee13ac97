import { InputError, withPlace } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import {
  compileExpression,
  constantFunction,
  type PointFunction,
} from '../../expression/evaluate.ts';
import { parseExpression } from '../../expression/parse.ts';
import type { Formula, Scene } from '../types.ts';

/** Reads a scene's formulas with its parameters. `place` is the path that messages start with. */
export class Formulas {
  private readonly parameters: ReadonlyMap<string, number>;

  private readonly time: number;

  constructor({ parameters = {} }: Pick<Scene, 'parameters'>, time = 0) {
    this.parameters = new Map(
      Object.entries(parameters).map(([name, parameter]) => [
        name,
        typeof parameter === 'number' ? parameter : parameter.value,
      ]),
    );
    this.time = time;
  }

  /** The same, at another time. */
  at(time: number): Formulas {
    return new Formulas({ parameters: Object.fromEntries(this.parameters) }, time);
  }

  compile(formula: Formula, place: string): PointFunction {
    if (typeof formula === 'number') return constantFunction(formula);
    const names = this.time ? new Map([...this.parameters, ['t', this.time]]) : this.parameters;
    return withPlace(place, () => compileExpression(parseExpression(formula), names));
  }

  /** A formula that may use the parameters, but not the position. */
  number(formula: Formula, place: string): number {
    const { constant } = this.compile(formula, place);
    if (constant === undefined) throw new InputError(`${place}: cannot depend on x, y or z.`);
    if (Number.isFinite(constant)) return constant;
    throw new InputError(`${place}: ${describeNonFinite(constant)}.`);
  }

  positive(formula: Formula, place: string): number {
    const value = this.number(formula, place);
    if (value > 0) return value;
    throw new InputError(`${place}: must be positive, not ${formatNumber(value)}.`);
  }

  /** Text that changes whenever `spec` does, or the value of a parameter that it may use. */
  key(spec: unknown): string {
    const text = JSON.stringify(spec) ?? '';
    const used = [...this.parameters].filter(([name]) => text.includes(name));
    return JSON.stringify([used, this.time && usesTime(spec) ? this.time : 0]) + text;
  }
}

/** Whether a formula in `spec` may name t. */
export function usesTime(spec: unknown): boolean {
  return /\bt\b/.test(JSON.stringify(spec) ?? '');
}

function describeNonFinite(value: number): string {
  return Number.isNaN(value) ? 'is not a number (NaN)' : 'is infinite';
}

/** Throws at the first value that is not finite; `describe` says where that is. */
export function checkFinite(
  values: Float64Array,
  place: string,
  describe: (index: number) => string,
): Float64Array {
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    throw new InputError(`${place}: the value ${describeNonFinite(values[k])} ${describe(k)}.`);
  }
  return values;
}

/** Throws unless `values` has one entry for each of the mesh's axes. */
export function checkAxisCount(values: readonly unknown[], axes: number, place: string): void {
  if (values.length === axes) return;
  throw new InputError(
    `${place}: needs ${axes} entries, one for each axis of the mesh, not ${values.length}.`,
  );
}
