import { InputError } from '../core/errors.ts';
import { parseJson } from '../scene/json.ts';
import { suggest } from '../scene/suggest.ts';
import {
  type Change,
  parseChanges,
  parsePaths,
  parseValue,
  splitOutsideQuotes,
} from './changes.ts';
import { parseFormula } from './formulas.ts';
import { parseProse } from './prose.ts';
import { atLine, fail, isFilled, type Line } from './source.ts';
import type { Check, Control, Exercise, Prediction } from './types.ts';

const CONTROL_KINDS = ['slider', 'choice', 'switch', 'tool'];
const DEFAULT_TOLERANCE = '2%';

/** Reads each line that is not blank, and puts its number before any fault. */
export function eachLine<T>(lines: readonly Line[], read: (text: string, line: number) => T): T[] {
  return lines.filter(isFilled).map(({ text, number }) => atLine(number, () => read(text, number)));
}

export function readChanges(lines: readonly Line[]): Change[] {
  return eachLine(lines, parseChanges).flat();
}

/** Blank lines stand in for those above the block, so that a fault has its line in the file. */
export function readJson(lines: readonly Line[], fenceLine: number): unknown {
  return parseJson('\n'.repeat(fenceLine) + lines.map(({ text }) => text).join('\n'));
}

export function parseCheck(text: string, line: number): Check {
  const [condition, when = ''] = text.split(/ when /);
  return { line, formula: parseFormula(condition), when: parseChanges(when) };
}

export function parseControl(text: string, line: number): Control {
  const [, name, kind, rest] = /^([^:]+):\s*(\S+)\s+(\S.*)$/.exec(text.trim()) ?? [];
  if (!name) throw new InputError('expected a control, as in "Clay: slider parameters.k 0 1".');
  const label = name.trim();
  if (kind === 'tool') return { kind, label, line, tool: rest };
  if (kind === 'switch') return { kind, label, line, paths: parsePaths(rest) };
  if (kind === 'choice') {
    const [paths, ...parts] = splitOutsideQuotes(rest, '|');
    if (parts.length < 2) throw new InputError('a choice needs two or more of "| Name = VALUE".');
    return { kind, label, line, paths: parsePaths(paths), choices: parts.map(parseChoice) };
  }
  if (kind !== 'slider') {
    throw new InputError(`unknown control "${kind}". ${suggest(kind, CONTROL_KINDS, 'controls')}`);
  }
  const [paths, low, high, last, ...extra] = rest.split(/\s+/);
  const [min, max, log] = [Number(low), Number(high), last === 'log'];
  const step = last === undefined || log ? undefined : Number(last);
  if (!(min < max && Number.isFinite(max - min) && (step ?? 1) > 0) || extra.length > 0) {
    throw new InputError('a slider needs PATH MIN MAX, rising, and then at most a step or "log".');
  }
  if (log && min <= 0) throw new InputError('a logarithmic slider must start above 0.');
  return { kind, label, line, paths: parsePaths(paths), min, max, step, log };
}

/** The name may hold an equals sign: the value starts at the last one outside JSON. */
function parseChoice(text: string): { label: string; value: unknown } {
  const at = text.split(/["[{]/)[0].lastIndexOf('=');
  if (at < 1) throw new InputError(`expected Name = VALUE but found "${text}".`);
  return { label: text.slice(0, at).trim(), value: parseValue(text.slice(at + 1)) };
}

/** Replies are read after the reveal, so their numbers go to `laterChecks`. */
export function parsePrediction(
  lines: readonly Line[],
  line: number,
  checks: Check[],
  laterChecks: Check[],
): Prediction {
  const question: Line[] = [];
  const choices: { first: Line; right: boolean; reply: Line[] }[] = [];
  for (const { text, number } of lines) {
    const [, mark, rest] = /^- \[([ x])\] +(.*)$/.exec(text) ?? [];
    if (mark) choices.push({ first: { text: rest, number }, right: mark === 'x', reply: [] });
    else (choices.at(-1)?.reply ?? question).push({ text: text.trim(), number });
  }
  if (choices.length < 2 || choices.filter(({ right }) => right).length !== 1) {
    fail(line, 'a prediction needs one choice marked "- [x]", and one or more marked "- [ ]".');
  }
  return {
    kind: 'predict',
    prose: parseProse(question, checks),
    choices: choices.map(({ first, right, reply }) => ({
      prose: parseProse([first], laterChecks),
      right,
      reply: parseProse(reply, laterChecks),
    })),
  };
}

export function parseExercise(lines: readonly Line[], line: number, checks: Check[]): Exercise {
  const task: Line[] = [];
  const keys = new Map<string, Line[]>();
  let open = task;
  for (const { text, number } of lines) {
    const [, key, rest = text] = /^(goal|answer|within|solution|hint):(.*)$/.exec(text) ?? [];
    if (keys.has(key)) fail(number, `"${key}" appears twice.`);
    if (key) keys.set(key, (open = []));
    open.push({ text: rest.trim(), number });
  }
  function read<T>(key: string, parse: (text: string) => T): T | undefined {
    const found = keys.get(key);
    return found && atLine(found[0].number, () => parse(found.map(({ text }) => text).join(' ')));
  }
  const [goal, answer] = [read('goal', parseFormula), read('answer', parseFormula)];
  const formula = goal ?? answer;
  if (!formula || (goal && answer)) fail(line, 'an exercise needs either "goal:" or "answer:".');
  const solution = read('solution', parseChanges) ?? [];
  if (goal && solution.length === 0) fail(line, 'a goal needs a "solution:" that meets it.');
  if (goal && keys.has('within')) fail(line, '"within:" goes with an answer, not with a goal.');
  return {
    kind: 'exercise',
    line,
    prose: parseProse(task, checks),
    hint: parseProse(keys.get('hint') ?? [], checks),
    formula,
    tolerance: answer && (read('within', parseTolerance) ?? parseTolerance(DEFAULT_TOLERANCE)),
    solution,
  };
}

function parseTolerance(text: string): Exercise['tolerance'] {
  const relative = text.trim().endsWith('%');
  const size = Number(text.replace('%', '').trim() || NaN);
  if (!(size >= 0)) throw new InputError('expected a distance such as 0.1, or a share such as 5%.');
  return { size: relative ? size / 100 : size, relative };
}
