import 'katex/dist/katex.min.css';
import type { MarkedToken, Token, Tokens } from 'marked';
import { Fragment, type ReactNode, use } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { formatCount, formatNumber } from '../../../core/format.ts';
import { evaluate, roundsTo } from '../../../lessons/formulas.ts';
import type { MathToken, NumberToken } from '../../../lessons/prose.ts';
import type { Prose } from '../../../lessons/types.ts';
import { LiveContext } from './readings.ts';
import './prose.css';

/** Tokens become elements one by one, so nothing that an author wrote is ever read as HTML. */
export function Text({ prose }: { prose: Prose }): ReactNode {
  return prose.map((token, k) => <Fragment key={k}>{render(token)}</Fragment>);
}

/** The same without its paragraphs, for a button or a label. */
export function InlineText({ prose }: { prose: Prose }): ReactNode {
  return <Text prose={prose.flatMap((token) => ('tokens' in token && token.tokens) || token)} />;
}

function render(given: Token): ReactNode {
  const token = given as MarkedToken | MathToken | NumberToken;
  const inner = 'tokens' in token && token.tokens ? <Text prose={token.tokens} /> : undefined;
  switch (token.type) {
    case 'math':
      // The joiner keeps a full stop on the line of its formula.
      return (
        <span dangerouslySetInnerHTML={{ __html: token.html + (token.display ? '' : '\u2060') }} />
      );
    case 'number':
      return token.claim ? (
        <Claim token={token} claim={token.claim} />
      ) : (
        <LiveNumber token={token} />
      );
    case 'paragraph':
      return <p>{inner}</p>;
    case 'heading':
      return <h4>{inner}</h4>;
    case 'blockquote':
      return <blockquote>{inner}</blockquote>;
    case 'strong':
      return <strong>{inner}</strong>;
    case 'em':
      return <em>{inner}</em>;
    case 'del':
      return <del>{inner}</del>;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'code':
      return <pre>{token.text}</pre>;
    case 'br':
      return <br />;
    case 'hr':
      return <hr />;
    case 'link':
    case 'image':
      return (
        <a href={token.href} target={token.href[0] === '#' ? undefined : '_blank'} rel="noreferrer">
          {inner ?? token.text}
        </a>
      );
    case 'list': {
      const items = token.items.map((item, k) => (
        <li key={k}>
          <Text prose={item.tokens} />
        </li>
      ));
      return token.ordered ? <ol start={token.start || 1}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'table':
      return <Table table={token} />;
    case 'text':
    case 'escape':
      return inner ?? token.text;
    case 'space':
    case 'def':
      return null;
    default:
      return token.raw;
  }
}

function Table({ table }: { table: Tokens.Table }): ReactNode {
  const row = (cells: Tokens.TableCell[], Cell: 'th' | 'td'): ReactNode =>
    cells.map((cell, k) => (
      <Cell key={k}>
        <Text prose={cell.tokens} />
      </Cell>
    ));
  return (
    <table className="table">
      <thead>
        <tr>{row(table.header, 'th')}</tr>
      </thead>
      <tbody>
        {table.rows.map((cells, k) => (
          <tr key={k}>{row(cells, 'td')}</tr>
        ))}
      </tbody>
    </table>
  );
}

/** 3e-7 as one would print it. */
function Figures({ text }: { text: string }): ReactNode {
  const [mantissa, exponent] = text.replaceAll('-', '−').split('e');
  if (!exponent) return mantissa;
  return (
    <span className="figures">
      {mantissa !== '1' && `${mantissa} × `}10<sup>{exponent}</sup>
    </span>
  );
}

function Claim({ token, claim }: { token: NumberToken; claim: string }): ReactNode {
  const { readings, settled, asWritten } = use(LiveContext);
  let fault: string | undefined;
  try {
    const value = readings && settled && asWritten ? evaluate(token.formula, readings) : undefined;
    if (value !== undefined && !roundsTo(value, claim))
      fault = `computed: ${formatNumber(value, 6)}`;
  } catch (error) {
    fault = messageOf(error);
  }
  return (
    <>
      <Figures text={claim} />
      {fault && <span className="live missing"> [{fault}]</span>}
    </>
  );
}

function LiveNumber({ token }: { token: NumberToken }): ReactNode {
  const { readings, settled } = use(LiveContext);
  let value: number | undefined;
  try {
    value = readings && evaluate(token.formula, readings);
  } catch (error) {
    // Until they settle, the readings may be those of the step before.
    if (settled) return <span className="live missing">[{messageOf(error)}]</span>;
  }
  if (value === undefined) return <span className="live">…</span>;
  const text = Number.isSafeInteger(value) ? formatCount(value) : formatNumber(value, token.digits);
  return (
    <data className="live" value={value} title={`Computed now: ${token.formula.text}`}>
      {Number.isFinite(value) ? <Figures text={text} /> : text}
    </data>
  );
}
