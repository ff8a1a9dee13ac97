import { defaultOf } from '../scene/physics/values.ts';
import { faceCentre } from '../mesh/geometry.ts';
import { faceNormal } from '../mesh/normals.ts';
import type { Mesh } from '../mesh/types.ts';
import {
  type CellData,
  COMPONENTS,
  type Condition,
  type Physics,
  type PhysicsProblem,
} from '../problem/physics.ts';

/** Writes a value at x, y, z, as `COMPONENTS` numbers. */
export type Formula = (x: Float64Array, out: Float64Array) => void;

export interface PhysicsData extends Partial<Pick<PhysicsProblem, 'pointSources'>> {
  /** Materials, loads and settings. A list is one value for every cell. */
  readonly coefficients?: Readonly<Record<string, number | readonly number[] | Formula>>;
  /** The kind and the value on a boundary face, from its centre and its outward normal. */
  condition(centre: Float64Array, normal: Float64Array): readonly [string, Formula?];
}

/** A problem whose data are functions that no scene could write. They are not checked. */
export function physicsProblem(physics: Physics, mesh: Mesh, data: PhysicsData): PhysicsProblem {
  const coefficients: Record<string, CellData> = {};
  const settings: Record<string, number> = {};
  for (const spec of physics.coefficients) {
    const given = data.coefficients?.[spec.id] ?? defaultOf(spec, 3);
    if (spec.role === 'setting') {
      settings[spec.id] = Number(given);
      continue;
    }
    const components = COMPONENTS[spec.type];
    const varies = typeof given === 'function';
    const numbers = varies ? [] : [given].flat().map(Number);
    const formula: Formula = varies ? given : (_, out) => out.set(numbers);
    coefficients[spec.id] = {
      components,
      varies,
      values: sampled(formula, components, mesh.cellCentroids),
      at: (_, points) => sampled(formula, components, points),
    };
  }
  const conditions = Array.from(mesh.boundaryFaces, (face): Condition => {
    const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
    faceCentre(mesh, face, centre);
    faceNormal(mesh, face, normal);
    const [kind, formula] = data.condition(centre, normal);
    const type = physics.conditions.find(({ id }) => id === kind)?.values.at(0)?.type ?? 'scalar';
    return { name: kind, kind, at: (points) => sampled(formula, COMPONENTS[type], points) };
  });
  const { pointSources = [] } = data;
  return { physics, mesh, coefficients, settings, conditions, pointSources, namedBoundaries: [] };
}

function sampled(
  formula: Formula | undefined,
  components: number,
  points: Float64Array,
): Float64Array {
  const values = new Float64Array((components * points.length) / 3);
  const [x, value] = [new Float64Array(3), new Float64Array(components)];
  for (let k = 0; formula && 3 * k < points.length; k++) {
    for (let i = 0; i < 3; i++) x[i] = points[3 * k + i];
    formula(x, value);
    values.set(value, components * k);
  }
  return values;
}
