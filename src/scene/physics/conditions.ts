import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import type { Group, Mesh } from '../../mesh/types.ts';
import {
  COMPONENTS,
  type Condition,
  type ConditionSpec,
  type Physics,
  type PhysicsProblem,
  type ValueSpec,
} from '../../problem/physics.ts';
import { claimBoundary, RANKS, reportedBoundaries } from '../build/boundary.ts';
import { describeFace, faceCentres } from '../build/conditions.ts';
import type { Formulas } from '../build/formulas.ts';
import { isRecord, mustBe } from '../schema/parts.ts';
import { suggest } from '../suggest.ts';
import type { Formula, PhysicsCondition } from '../types.ts';
import { checkRange, defaultOf, partsOf } from './values.ts';

export interface BuiltConditions extends Pick<PhysicsProblem, 'conditions' | 'namedBoundaries'> {
  /** For each of `mesh.boundaryFaces`, which key of the scene's `conditions` rules it, or -1. */
  readonly owners: Int32Array;
}

export function buildConditions(
  physics: Physics,
  written: Readonly<Record<string, PhysicsCondition>>,
  mesh: Mesh,
  groups: readonly Group[],
  formulas: Formulas,
): BuiltConditions {
  const claims = claimBoundary(written, mesh, groups, formulas, 'conditions');
  const compiled = claims.map(({ name, condition }) => {
    const spec = kindOf(physics, condition, `conditions.${name}`);
    return compile(name, spec, condition[spec.id], mesh, formulas);
  });
  const owners = new Int32Array(mesh.boundaryFaces.length).fill(-1);
  for (const claim of claims.toSorted((a, b) => b.rank - a.rank || b.index - a.index)) {
    for (const place of claim.places) {
      const rival = claims[owners[place]];
      if (!rival) owners[place] = claim.index;
      else if (rival.rank === RANKS.name && claim.rank === RANKS.name) {
        if (JSON.stringify(rival.condition) === JSON.stringify(claim.condition)) continue;
        throw new InputError(
          `conditions: "${claim.name}" and "${rival.name}" set conflicting conditions on ` +
            `${describeFace(mesh, mesh.boundaryFaces[place])}.`,
        );
      }
    }
  }
  const fallback = compile('', physics.conditions[0], true, mesh, formulas);
  // A bad value is found now, and not in the middle of a solve.
  compiled.forEach((condition, index) => {
    const centres = faceCentres(
      mesh,
      mesh.boundaryFaces.filter((_, k) => owners[k] === index),
    );
    const spec = physics.conditions.find(({ id }) => id === condition.kind);
    for (const { id } of spec?.values ?? []) condition.at(centres, id);
  });
  return {
    conditions: Array.from(owners, (owner) => compiled[owner] ?? fallback),
    namedBoundaries: reportedBoundaries(claims, mesh, groups),
    owners,
  };
}

function kindOf(physics: Physics, condition: PhysicsCondition, place: string): ConditionSpec {
  const known = physics.conditions.map(({ id }) => id);
  const [kind, second] = Object.keys(condition).filter(
    (key) => key !== 'where' && key !== 'along' && condition[key] !== undefined,
  );
  const spec = physics.conditions.find(({ id }) => id === kind);
  if (kind === undefined) throw new InputError(`${place}: needs one of ${known.join(', ')}.`);
  if (!spec) {
    throw new InputError(
      `${place}: ${physics.label} has no condition "${kind}". ${suggest(kind, known, 'conditions')}`,
    );
  }
  if (second === undefined) return spec;
  throw new InputError(`${place}: has both "${kind}" and "${second}"; keep one.`);
}

/** `true` stands for the default values. */
function compile(
  name: string,
  spec: ConditionSpec,
  written: unknown,
  mesh: Mesh,
  formulas: Formulas,
): Condition {
  const place = `conditions.${name}.${spec.id}`;
  const ids = spec.values.map(({ id }) => id);
  let given: Record<string, unknown> = {};
  if (written !== true) {
    if (ids.length === 1 && !isRecord(written)) given = { [ids[0]]: written };
    else if (ids.length > 0 && isRecord(written)) given = written;
    else {
      const wanted = ids.length === 0 ? 'true' : `an object with ${ids.join(', ')}`;
      throw new InputError(`${place}: ${mustBe(wanted)({ input: written })}`);
    }
  }
  const stranger = Object.keys(given).find((key) => !ids.includes(key));
  if (stranger !== undefined) {
    throw new InputError(`${place}: unknown key "${stranger}". ${suggest(stranger, ids, 'keys')}`);
  }
  const functions = new Map(
    spec.values.map((value) => {
      const own = (given[value.id] ?? defaultOf(value, mesh.axes.length)) as Formula | Formula[];
      const key = ids.length > 1 ? `${place}.${value.id}` : place;
      return [value.id, valueFunction(value, own, mesh, formulas, key)];
    }),
  );
  return {
    name,
    kind: spec.id,
    at(points, value = ids[0]) {
      const at = functions.get(value);
      if (!at) throw new Error(`The condition "${spec.id}" has no value "${value}".`);
      return at(points);
    },
  };
}

function valueFunction(
  spec: ValueSpec,
  written: Formula | Formula[],
  { axes }: Mesh,
  formulas: Formulas,
  place: string,
): (points: Float64Array) => Float64Array {
  const size = COMPONENTS[spec.type];
  const parts = partsOf(spec, written, axes, place).map((part) => ({
    ...part,
    at: formulas.compile(part.written, part.place).at,
  }));
  return (points) => {
    const values = new Float64Array((size * points.length) / 3);
    for (const { at, component, place } of parts) {
      const part = at(points);
      checkRange(part, spec, place, (k) => `at ${formatPoint(axes.map((i) => points[3 * k + i]))}`);
      for (let k = 0; k < part.length; k++) values[size * k + component] = part[k];
    }
    return values;
  };
}
