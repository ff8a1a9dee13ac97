import { COMPARISON, POWER, PRECEDENCE } from './parse.ts';
import type { Expression } from './syntax.ts';

/** A sign binds between a product and a power. */
const SIGN = POWER - 0.5;

/** Text that `parseExpression` reads back to the same values, with few brackets. */
export function printExpression(node: Expression): string {
  if (node.kind === 'number') return String(node.value);
  if (node.kind === 'name') return node.name;
  if (node.kind === 'call') return `${node.name}(${node.operands.map(printExpression).join(', ')})`;
  const [a, b, c] = node.operands;
  if (node.kind === 'unary') return node.operator + bracketed(a, POWER);
  if (node.kind === 'conditional')
    return `${bracketed(a, 1)} ? ${bracketed(b, 1)} : ${bracketed(c, 0)}`;
  const own = binding(node);
  const left = bracketed(a, own === POWER || own === COMPARISON ? own + 1 : own);
  const gap = '*/^'.includes(node.operator) ? '' : ' ';
  return [left, node.operator, bracketed(b, own + 1)].join(gap);
}

function binding(node: Expression): number {
  if (node.kind === 'binary') return PRECEDENCE.get(node.operator) ?? 0;
  if (node.kind === 'conditional') return 0;
  return node.kind === 'unary' || (node.kind === 'number' && node.value < 0) ? SIGN : Infinity;
}

function bracketed(node: Expression, weakest: number): string {
  const text = printExpression(node);
  return binding(node) < weakest ? `(${text})` : text;
}
