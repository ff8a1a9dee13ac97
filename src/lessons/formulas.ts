import { InputError } from '../core/errors.ts';
import { compileExpression } from '../expression/evaluate.ts';
import { parseExpression } from '../expression/parse.ts';
import type { Expression } from '../expression/syntax.ts';
import type { Mesh } from '../mesh/types.ts';
import type { PhysicsSummary } from '../scene/physics/summary.ts';
import { suggest } from '../scene/suggest.ts';
import type { SceneSummary } from '../scene/summary.ts';
import type { Scene } from '../scene/types.ts';
import { valueAt } from './changes.ts';
import type { Exercise } from './types.ts';

/** An expression over the numbers of a solved scene. */
export interface Formula {
  readonly text: string;
  readonly expression: Expression;
  /** The path that each name of the expression stands for. */
  readonly paths: ReadonlyMap<string, string>;
}

/** Everything that a formula may name, by path. Plain data. */
export type Readings = Readonly<Record<string, unknown>>;

/** A path that is neither a function's name nor the exponent of a number. */
const PATH = /(?<![\w.])[A-Za-z_]\w*(?:\.\w+)*(?![\w.]|\s*\()/g;

export function parseFormula(text: string): Formula {
  const paths = new Map<string, string>();
  // The names keep their lengths, so that a fault keeps its place.
  const plain = text.replace(PATH, (path) => {
    const name = path.length > 1 ? path.replaceAll('.', '_') : 'q';
    if (path !== 'pi') paths.set(name, path);
    return name;
  });
  return { text: text.trim(), expression: parseExpression(plain), paths };
}

export function readingsOf(
  scene: Scene,
  summary: SceneSummary | PhysicsSummary,
  mesh: Mesh,
): Readings {
  return { ...scene, files: 0, ...summary, faces: mesh.faceCount, nodes: mesh.nodeCount };
}

export function evaluate({ expression, paths }: Formula, readings: Readings): number {
  const values = new Map([...paths].map(([name, path]) => [name, numberAt(readings, path)]));
  return compileExpression(expression, values).constant ?? NaN;
}

function numberAt(readings: Readings, path: string): number {
  // A parameter may be a number, or a record with a value and a range.
  const value = valueAt(readings, `${path}.value`) ?? valueAt(readings, path);
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  throw new InputError(
    `there is no number "${path}". ${suggest(path, pathsIn(readings), 'names')}`,
  );
}

function pathsIn(value: unknown, prefix = ''): string[] {
  if (typeof value === 'number' || typeof value === 'boolean') return [prefix.slice(0, -1)];
  if (typeof value !== 'object' || value === null || prefix.split('.').length > 3) return [];
  return Object.entries(value).flatMap(([key, part]) => pathsIn(part, `${prefix}${key}.`));
}

/** Whether `value` is within half a unit of the last digit written. */
export function roundsTo(value: number, digits: string): boolean {
  const [mantissa, exponent = '0'] = digits.replaceAll(',', '').split('e');
  const unit = 10 ** (Number(exponent) - (mantissa.split('.').at(1)?.length ?? 0));
  return Math.abs(value - Number(`${mantissa}e${exponent}`)) <= 0.5000001 * unit;
}

/** `typed` is the student's number, for an exercise that asks for one. */
export function isMet({ formula, tolerance }: Exercise, readings: Readings, typed = NaN): boolean {
  const value = evaluate(formula, readings);
  if (!tolerance) return Boolean(value);
  return Math.abs(typed - value) <= tolerance.size * (tolerance.relative ? Math.abs(value) : 1);
}

/** What a student types: a number, or arithmetic such as 1/11. */
export function parseAnswer(text: string): number {
  const value = compileExpression(parseExpression(text.replaceAll('−', '-'))).constant ?? NaN;
  if (!Number.isFinite(value)) throw new InputError('that is not a number.');
  return value;
}
