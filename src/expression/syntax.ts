export type BinaryOperator =
  '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||';

/** A parsed expression. `at` counts characters from 0. Truth is 1 and falsehood 0. */
export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string; readonly at: number }
  | { readonly kind: 'unary'; readonly operator: '-' | '!'; readonly operands: Operands }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly operands: Operands }
  | { readonly kind: 'conditional'; readonly operands: Operands }
  | { readonly kind: 'call'; readonly name: string; readonly operands: Operands };

type Operands = readonly Expression[];
