import { erfc } from './erfc.ts';

export interface MathFunction {
  /** How many arguments it takes. A function that `folds` takes two or more. */
  readonly arity: 1 | 2 | 3;
  readonly folds?: true;
  readonly apply: (a: number, b: number, c: number) => number;
}

const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

function smoothstep(low: number, high: number, value: number): number {
  const share = clamp((value - low) / (high - low), 0, 1);
  return share * share * (3 - 2 * share);
}

// prettier-ignore
const FROM_MATH = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  'exp', 'log', 'log10', 'log2', 'sqrt', 'cbrt', 'abs', 'sign', 'floor', 'ceil', 'round',
] as const;

export const FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map<string, MathFunction>([
  ...FROM_MATH.map((name) => [name, { arity: 1, apply: Math[name] }] as const),
  ['ln', { arity: 1, apply: Math.log }],
  ['erfc', { arity: 1, apply: erfc }],
  ['step', { arity: 1, apply: (a) => (a >= 0 ? 1 : a < 0 ? 0 : NaN) }],
  ['atan2', { arity: 2, apply: Math.atan2 }],
  ['pow', { arity: 2, apply: Math.pow }],
  ['mod', { arity: 2, apply: (a, b) => a - b * Math.floor(a / b) }],
  ['min', { arity: 2, folds: true, apply: (a, b) => Math.min(a, b) }],
  ['max', { arity: 2, folds: true, apply: (a, b) => Math.max(a, b) }],
  ['hypot', { arity: 2, folds: true, apply: (a, b) => Math.hypot(a, b) }],
  ['clamp', { arity: 3, apply: clamp }],
  ['smoothstep', { arity: 3, apply: smoothstep }],
]);

export const COORDINATES: readonly string[] = ['x', 'y', 'z'];

/** Names that every expression knows. Steady problems stand at t = 0. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['t', 0],
  ['pi', Math.PI],
]);
