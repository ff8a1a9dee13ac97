import { centreValues } from '../../analysis/measures.ts';
import type { DataArray } from '../../formats/dataset.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type CellFunction, COMPONENTS } from '../../problem/physics.ts';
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
  return solution.report.fields.flatMap(({ id, type }) =>
    arraysOf(id, COMPONENTS[type], nodeMeans(problem.mesh, solution.fields[id], COMPONENTS[type])),
  );
}

/** At each node, the mean of what its cells say. */
export function nodeMeans(mesh: Mesh, field: CellFunction, size: number): Float64Array {
  const { shapes, nodeStart, nodes } = mesh.cells;
  const means = new Float64Array(size * mesh.nodeCount);
  const counts = new Int32Array(mesh.nodeCount);
  const value = new Float64Array(size);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
      const at = size * nodes[k];
      const count = ++counts[nodes[k]];
      field.sample(cell, SHAPES[shapes[cell]].nodes[k - nodeStart[cell]], value);
      for (let i = 0; i < size; i++) means[at + i] += (value[i] - means[at + i]) / count;
    }
  }
  return means;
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
