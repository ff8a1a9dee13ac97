import { InputError } from '../../../core/errors.ts';
import { CONSTANTS, COORDINATES, FUNCTIONS } from '../../../expression/functions.ts';
import { parseExpression } from '../../../expression/parse.ts';
import type { Expression } from '../../../expression/syntax.ts';
import type { Formula, Parameter, Scene } from '../../../scene/types.ts';

/** Positive throughout, since a parameter so often multiplies K. */
const NEW_PARAMETER: Parameter = { value: 1, min: 0.1, max: 5, step: 0.05 };

function namesOf(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  return 'operands' in expression ? expression.operands.flatMap(namesOf) : [];
}

/** The names that only a parameter can stand for. A faulty formula has none. */
function freeNames(formula: Formula): string[] {
  if (typeof formula === 'number') return [];
  try {
    return namesOf(parseExpression(formula)).filter(
      (name) => !COORDINATES.includes(name) && !CONSTANTS.has(name) && !FUNCTIONS.has(name),
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(textsIn) : [];
}

export function usedNames(scene: Scene): Set<string> {
  const skipped = { title: 0, description: 0, files: 0, view: 0, strokes: 0 };
  return new Set(textsIn({ ...scene, ...skipped }).flatMap(freeNames));
}

/** The parameters of a scene in which formula `after` has just replaced `before`. */
export function parametersFor(scene: Scene, before: Formula, after: Formula): Scene['parameters'] {
  const { parameters = {} } = scene;
  const added = freeNames(after).filter((name) => !Object.hasOwn(parameters, name));
  const used = usedNames(scene);
  const dropped = freeNames(before).filter((name) => !used.has(name));
  if (added.length + dropped.length === 0) return scene.parameters;
  const entries = [
    ...Object.entries(parameters).filter(([name]) => !dropped.includes(name)),
    ...added.map((name) => [name, NEW_PARAMETER] as const),
  ];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
