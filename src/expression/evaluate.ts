import { InputError } from '../core/errors.ts';
import { CONSTANTS, COORDINATES, FUNCTIONS } from './functions.ts';
import type { BinaryOperator, Expression } from './syntax.ts';

/** A function of position. */
export interface PointFunction {
  /** Its value, if that is the same everywhere. */
  readonly constant?: number;
  /** The values at points given as x, y, z. */
  at(points: Float64Array): Float64Array;
}

/** Each operation runs over this many points at a time, so that walking the tree costs little. */
const BLOCK = 256;

type Block = Float64Array;
type Kernel = (count: number, out: Block, a: Block, b: Block, c: Block) => void;

/** A comparison with an undefined value is undefined, so that it cannot hide a mistake. */
const truth = (holds: boolean, a: number, b: number): number =>
  a !== a || b !== b ? NaN : holds ? 1 : 0;

// prettier-ignore
const BINARY: Record<BinaryOperator, Kernel> = {
  '+': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] + b[i]; },
  '-': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] - b[i]; },
  '*': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] * b[i]; },
  '/': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] / b[i]; },
  '^': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = b[i] === 2 ? a[i] * a[i] : a[i] ** b[i]; },
  '<': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] < b[i], a[i], b[i]); },
  '>': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] > b[i], a[i], b[i]); },
  '<=': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] <= b[i], a[i], b[i]); },
  '>=': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] >= b[i], a[i], b[i]); },
  '==': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] === b[i], a[i], b[i]); },
  '!=': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] !== b[i], a[i], b[i]); },
  '&&': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] === 0 ? 0 : truth(b[i] !== 0, a[i], b[i]); },
  '||': (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] ? 1 : truth(b[i] !== 0, a[i], b[i]); },
};

// prettier-ignore
const UNARY: Record<'-' | '!', Kernel> = {
  '-': (n, out, a) => { for (let i = 0; i < n; i++) out[i] = -a[i]; },
  '!': (n, out, a) => { for (let i = 0; i < n; i++) out[i] = truth(a[i] === 0, a[i], 0); },
};

const conditional: Kernel = (n, out, a, b, c) => {
  for (let i = 0; i < n; i++) out[i] = a[i] ? b[i] : a[i] === 0 ? c[i] : NaN;
};

function kernelOf(node: Exclude<Expression, { kind: 'number' | 'name' }>): Kernel {
  if (node.kind === 'binary') return BINARY[node.operator];
  if (node.kind === 'unary') return UNARY[node.operator];
  if (node.kind === 'conditional') return conditional;
  const apply = FUNCTIONS.get(node.name)?.apply;
  if (!apply) throw new InputError(`unknown function "${node.name}".`);
  return (n, out, a, b, c) => {
    for (let i = 0; i < n; i++) out[i] = apply(a[i], b[i], c[i]);
  };
}

/** Turns the tree into a list of array operations, with its constant parts worked out once. */
export function compileExpression(
  expression: Expression,
  parameters: ReadonlyMap<string, number> = new Map(),
): PointFunction {
  const coordinates = COORDINATES.map(() => new Float64Array(BLOCK));
  const steps: ((count: number) => void)[] = [];

  function emit(node: Expression): number | Block {
    if (node.kind === 'number') return node.value;
    if (node.kind === 'name') {
      const { name, at } = node;
      if (COORDINATES.includes(name)) return coordinates[COORDINATES.indexOf(name)];
      const value = parameters.get(name) ?? CONSTANTS.get(name);
      if (value !== undefined) return value;
      const known = [...COORDINATES, ...CONSTANTS.keys(), ...parameters.keys()].join(', ');
      const hint = FUNCTIONS.has(name) ? `Write ${name}(…).` : `Known names: ${known}.`;
      throw new InputError(`unknown name "${name}" at character ${at + 1}. ${hint}`);
    }
    const operands = node.operands.map(emit);
    const size = operands.every((operand) => typeof operand === 'number') ? 1 : BLOCK;
    const [a, b = a, c = a] = operands.map((operand) =>
      typeof operand === 'number' ? new Float64Array(size).fill(operand) : operand,
    );
    const out = new Float64Array(size);
    const kernel = kernelOf(node);
    if (size === 1) {
      kernel(1, out, a, b, c);
      return out[0];
    }
    steps.push((count) => kernel(count, out, a, b, c));
    return out;
  }

  const result = emit(expression);
  if (typeof result === 'number') return constantFunction(result);
  const [x, y, z] = coordinates;
  return {
    at(points) {
      const values = new Float64Array(points.length / 3);
      for (let first = 0; first < values.length; first += BLOCK) {
        const count = Math.min(BLOCK, values.length - first);
        for (let i = 0, k = 3 * first; i < count; i++) {
          x[i] = points[k++];
          y[i] = points[k++];
          z[i] = points[k++];
        }
        for (const step of steps) step(count);
        for (let i = 0; i < count; i++) values[first + i] = result[i];
      }
      return values;
    },
  };
}

export function constantFunction(constant: number): PointFunction {
  return { constant, at: (points) => new Float64Array(points.length / 3).fill(constant) };
}
