import katex, { type KatexOptions } from 'katex';
import { Marked, type Token, type TokenizerExtension } from 'marked';
import { InputError, messageOf } from '../core/errors.ts';
import { type Formula, parseFormula } from './formulas.ts';
import { atLine, type Line } from './source.ts';
import type { Check, Prose } from './types.ts';

export interface MathToken {
  readonly type: 'math';
  readonly raw: string;
  readonly tex: string;
  readonly display: boolean;
  /** KaTeX's own markup, in which it has escaped the author's text. */
  html: string;
}

export interface NumberToken {
  readonly type: 'number';
  readonly raw: string;
  formula: Formula;
  /** The digits to show in place of the live value. */
  claim?: string;
  digits: number;
}

/** Without trust, KaTeX refuses links, images and HTML attributes. */
const KATEX: KatexOptions = { trust: false, strict: 'ignore', maxSize: 20, maxExpand: 500 };
const SAFE_LINK = /^(https?:\/\/|mailto:|#\/)/i;
const QUOTE = /^\s*(?:(-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?)\s*=(?!=))?([^;]*)(?:;(.*))?$/s;
const DEFAULT_DIGITS = 3;

const math: TokenizerExtension = {
  name: 'math',
  level: 'inline',
  start: (text) => text.indexOf('$'),
  tokenizer(text) {
    const [raw, display, inline] =
      /^\$\$([^$]+)\$\$|^\$(?!\s)([^$]+)(?<!\s)\$(?!\d)/.exec(text) ?? [];
    return raw ? { type: 'math', raw, tex: display ?? inline, display: !!display } : undefined;
  },
};

/** Keeps a line of a displayed formula that starts with + or - from becoming a list. */
const displayedMath: TokenizerExtension = {
  name: 'displayedMath',
  level: 'block',
  tokenizer(text) {
    const [raw, tex] = /^\$\$([^$]+)\$\$ *(?:\n+|$)/.exec(text) ?? [];
    return raw ? { type: 'math', raw, tex, display: true } : undefined;
  },
};

const number: TokenizerExtension = {
  name: 'number',
  level: 'inline',
  start: (text) => text.indexOf('{{'),
  tokenizer(text) {
    const [raw] = /^\{\{[^{}]*\}\}/.exec(text) ?? [];
    return raw ? { type: 'number', raw } : undefined;
  },
};

const markdown = new Marked({
  extensions: [math, displayedMath, number],
  // With no HTML tokens, a tag is text like any other.
  tokenizer: { html: () => undefined, tag: () => undefined },
});

/** Adds to `checks` each number that the text quotes. */
export function parseProse(lines: readonly Line[], checks: Check[]): Prose {
  const source = lines.map(({ text }) => text).join('\n');
  const tokens = markdown.lexer(source);
  let at = 0;
  let line = lines.at(0)?.number ?? 0;
  void markdown.walkTokens(tokens, (token: Token) => {
    if (!['math', 'number', 'link', 'image'].includes(token.type)) return;
    const found = source.indexOf(token.raw.split('\n')[0], at);
    for (; at <= found; at++) if (source[at] === '\n') line++;
    atLine(line, () => {
      if (token.type === 'math') typeset(token as MathToken);
      else if (token.type === 'number') checks.push(readQuote(token as NumberToken, line));
      else if ('href' in token && !SAFE_LINK.test(token.href)) {
        throw new InputError('a link must start with https://, http://, mailto: or #/.');
      }
    });
  });
  return tokens;
}

function typeset(token: MathToken): void {
  try {
    token.html = katex.renderToString(token.tex, { ...KATEX, displayMode: token.display });
  } catch (error) {
    throw new InputError(messageOf(error).replace('KaTeX parse error', 'in mathematics'));
  }
}

function readQuote(token: NumberToken, line: number): Check {
  const [, claim, text = '', digits = DEFAULT_DIGITS] = QUOTE.exec(token.raw.slice(2, -2)) ?? [];
  Object.assign(token, { claim, formula: parseFormula(text), digits: Number(digits) });
  if (!(Number.isInteger(token.digits) && token.digits >= 1 && token.digits <= 17)) {
    throw new InputError('after the semicolon comes a number of digits, from 1 to 17.');
  }
  return { line, formula: token.formula, when: [], claim, live: claim === undefined };
}
