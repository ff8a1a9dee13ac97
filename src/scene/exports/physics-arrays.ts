import { centreValues, nodeMeans } from '../../analysis/measures.ts';
import type { DataArray } from '../../formats/dataset.ts';
import { COMPONENTS } from '../../problem/physics.ts';
import type { PhysicsSceneResult } from '../physics/run.ts';

export type SolvedPhysics = Pick<PhysicsSceneResult, 'problem' | 'solution'>;

/** The fields at the centres of the cells, and then the coefficients that no field repeats. */
export function physicsCellArrays({ problem, solution }: SolvedPhysics): DataArray[] {
  const fields = solution.report.fields.flatMap((field) => {
    const values = centreValues(problem.mesh, field, solution.fields[field.id]);
    return arraysOf(field.id, COMPONENTS[field.type], values);
  });
  const coefficients = Object.entries(problem.coefficients)
    .filter(([id]) => !Object.hasOwn(solution.fields, id))
    .flatMap(([id, { components, values }]) => arraysOf(id, components, values));
  return [...fields, ...coefficients];
}

/** The fields at the nodes, which is what ParaView warps a mesh by. */
export function physicsNodeArrays({ problem, solution }: SolvedPhysics): DataArray[] {
  return solution.report.fields.flatMap((field) =>
    arraysOf(
      field.id,
      COMPONENTS[field.type],
      nodeMeans(problem.mesh, field, solution.fields[field.id]),
    ),
  );
}

/** No format has complex numbers, so each part is an array of its own. */
function arraysOf(name: string, components: number, values: Float64Array): DataArray[] {
  if (components !== COMPONENTS.complex) return [{ name, components, values }];
  return ['real', 'imaginary'].map((part, i) => ({
    name: `${name}_${part}`,
    components: 1,
    values: values.filter((_, k) => k % 2 === i),
  }));
}
