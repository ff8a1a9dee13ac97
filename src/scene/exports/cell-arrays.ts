import type { DataArray } from '../../formats/dataset.ts';
import { massDefects } from '../../problem/balance.ts';
import type { FlowFields, NamedField } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import type { BuiltScene } from '../builder.ts';

/** What every export holds for each cell, in the scene's units. */
export function cellArrays(built: BuiltScene, fields: FlowFields): DataArray[] {
  const { problem, permeability, porosity } = built;
  return [
    { name: 'pressure', components: 1, values: fields.pressure },
    {
      name: 'velocity',
      components: 3,
      values: cellVelocities(problem.mesh, fields.flux, fields.interior),
    },
    { name: 'permeability', ...permeability },
    { name: 'porosity', components: 1, values: porosity },
    {
      name: 'mass_defect',
      components: 1,
      values: massDefects(problem, fields).subarray(0, problem.mesh.cellCount),
    },
    ...namedArrays(fields, 'cell'),
  ];
}

export function namedArrays({ named = [] }: FlowFields, at: NamedField['at']): DataArray[] {
  return named
    .filter((field) => field.at === at)
    .map(({ id, values }) => ({ name: id, components: 1, values }));
}
