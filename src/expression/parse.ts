import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { FUNCTIONS } from './functions.ts';
import type { BinaryOperator, Expression } from './syntax.ts';

/** Of brackets, and of the tree: whatever walks an expression may recurse. */
const MAX_NESTING = 1000;
const MAX_TOKENS = 20_000;

/** How tightly each operator binds. A sign binds between `*` and `^`, so -x^2 is -(x^2). */
// prettier-ignore
export const PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ['||', 1], ['&&', 2], ['==', 3], ['!=', 3], ['<', 3], ['<=', 3], ['>', 3], ['>=', 3],
  ['+', 4], ['-', 4], ['*', 5], ['/', 5], ['^', 6],
]);
export const COMPARISON = 3;
export const POWER = 6;

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|[<>=!]=|&&|\|\||\*\*|\S|$)/uy;

const HINTS: ReadonlyMap<string, string> = new Map([
  ['**', 'Write powers with ^.'],
  ['=', 'Compare with ==.'],
  ['&', 'Write && for "and".'],
  ['|', 'Write || for "or".'],
  [',', 'The decimal mark is a point.'],
]);

export function parseExpression(text: string): Expression {
  return new Parser(text).parse();
}

/** Precedence climbing, one token ahead. */
class Parser {
  private readonly text: string;
  private readonly heights = new Map<Expression, number>();
  /** The next token, empty at the end, and where it starts. */
  private token = '';
  private at = 0;
  private tokens = 0;
  private depth = 0;

  constructor(text: string) {
    this.text = text;
  }

  parse(): Expression {
    this.advance();
    if (this.token === '') throw new InputError('the expression is empty.');
    const expression = this.conditional();
    if (this.token !== '') throw this.unexpected('an operator');
    return expression;
  }

  private conditional(): Expression {
    const test = this.binary(1);
    if (!this.accept('?')) return test;
    this.checkNesting(++this.depth);
    const then = this.conditional();
    this.expect(':');
    const otherwise = this.conditional();
    this.depth--;
    return this.node({ kind: 'conditional', operands: [test, then, otherwise] });
  }

  private binary(weakest: number): Expression {
    this.checkNesting(++this.depth);
    let left = this.operand();
    for (let previous = 0; ;) {
      const precedence = PRECEDENCE.get(this.token) ?? 0;
      if (precedence < weakest) break;
      if (precedence === COMPARISON && previous === COMPARISON) {
        throw this.error('comparisons do not chain', 'Write a < x && x < b.');
      }
      const operator = this.advance() as BinaryOperator;
      const right = this.binary(precedence === POWER ? POWER : precedence + 1);
      left = this.node({ kind: 'binary', operator, operands: [left, right] });
      previous = precedence;
    }
    this.depth--;
    return left;
  }

  private operand(): Expression {
    const { token, at } = this;
    if (this.accept('+')) return this.binary(POWER);
    if (token === '-' || token === '!') {
      this.advance();
      return this.node({ kind: 'unary', operator: token, operands: [this.binary(POWER)] });
    }
    if (this.accept('(')) {
      const inner = this.conditional();
      this.expect(')');
      return inner;
    }
    if (/^\.?\d/.test(token)) return { kind: 'number', value: Number(this.advance()) };
    if (!/^[A-Za-z_]/.test(token)) throw this.unexpected('a number, a name or "("');
    this.advance();
    return this.accept('(') ? this.call(token, at) : { kind: 'name', name: token, at };
  }

  private call(name: string, at: number): Expression {
    const known = FUNCTIONS.get(name);
    if (!known) {
      const names = [...FUNCTIONS.keys()].sort().join(', ');
      throw this.error(`unknown function "${name}"`, `Known functions: ${names}.`, at);
    }
    const operands = [this.conditional()];
    while (this.accept(',')) operands.push(this.conditional());
    this.expect(')');
    if (known.folds ? operands.length < 2 : operands.length !== known.arity) {
      const wanted = known.folds ? '2 or more arguments' : `${known.arity} argument`;
      const plural = !known.folds && known.arity > 1 ? 's' : '';
      throw this.error(`${name} takes ${wanted}${plural}, not ${operands.length},`, '', at);
    }
    return operands.length > known.arity
      ? operands.reduce((a, b) => this.node({ kind: 'call', name, operands: [a, b] }))
      : this.node({ kind: 'call', name, operands });
  }

  /** A chain such as 1+1+1 grows the tree without any recursion here, so heights are kept too. */
  private node(node: Expression & { operands: readonly Expression[] }): Expression {
    const height = 1 + Math.max(...node.operands.map((operand) => this.heights.get(operand) ?? 0));
    this.checkNesting(height);
    this.heights.set(node, height);
    return node;
  }

  private checkNesting(depth: number): void {
    if (depth <= MAX_NESTING) return;
    const limit = `The limit is ${formatCount(MAX_NESTING)} levels.`;
    throw this.error('the expression is nested too deeply', limit);
  }

  private advance(): string {
    const taken = this.token;
    TOKEN.lastIndex = this.at + taken.length;
    this.token = TOKEN.exec(this.text)?.[1] ?? '';
    this.at = TOKEN.lastIndex - this.token.length;
    if (++this.tokens > MAX_TOKENS) {
      const limit = `The limit is ${formatCount(MAX_TOKENS)} numbers, names and signs.`;
      throw this.error('the expression grows too long', limit);
    }
    return taken;
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  private unexpected(wanted: string): InputError {
    const { token } = this;
    const hint = HINTS.get(token) ?? (/^[\w(]/.test(token) ? 'Write products with *.' : '');
    return this.error(`expected ${wanted} but found ${token ? `"${token}"` : 'the end'}`, hint);
  }

  private error(fault: string, hint: string, at = this.at): InputError {
    return new InputError(`${fault} at character ${at + 1}. ${hint}`.trim());
  }
}
