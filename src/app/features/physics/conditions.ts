import { formatNumber } from '../../../core/format.ts';
import type { ConditionSpec } from '../../../problem/physics.ts';
import type { PhysicsCondition } from '../../../scene/types.ts';
import type { PhysicsModel } from '../../api.ts';

/** A label on the canvas has room for this many letters of a formula. */
const LONGEST = 16;

/** The default where there is no condition. */
export function kindIn(
  { conditions }: PhysicsModel,
  condition: PhysicsCondition = {},
): ConditionSpec {
  return conditions.find(({ id }) => Object.hasOwn(condition, id)) ?? conditions[0];
}

/** The values that the condition gives, by id. */
export function valuesIn(
  { id, values }: ConditionSpec,
  condition?: PhysicsCondition,
): Record<string, unknown> {
  const given = condition?.[id];
  if (given === undefined || given === true) return {};
  return typeof given === 'object' && !Array.isArray(given)
    ? { ...given }
    : { [values[0]?.id]: given };
}

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `(${value.map(describeValue).join(', ')})`;
  if (typeof value === 'number') return formatNumber(value, 3);
  return String(value).length > LONGEST ? `${String(value).slice(0, LONGEST - 1)}…` : String(value);
}

export function describeIn(physics: PhysicsModel, condition?: PhysicsCondition): string {
  const kind = kindIn(physics, condition);
  const values = Object.values(valuesIn(kind, condition)).map(describeValue);
  return values.length > 0 ? `${kind.label}: ${values.join(', ')}` : kind.label;
}
