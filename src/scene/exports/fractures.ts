import { InputError } from '../../core/errors.ts';
import type { DataArray } from '../../formats/dataset.ts';
import { ElementCollector, nodesOf } from '../../mesh/fractures/cutter.ts';
import { joined, offsets, stackMeshes } from '../../methods/fractures/stack.ts';
import type { Marks, Mesh } from '../../mesh/types.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import type { BuiltScene } from '../builder.ts';

/** The cells of the fractures and then of the channels, with a region for each, and their fields. */
export function fractureCells(
  { problem, units }: BuiltScene,
  solution?: FlowFields,
): { mesh: Mesh; arrays: DataArray[] } {
  const { names = [], layers = [] } = problem.fractures ?? {};
  const fields = solution?.layers ?? [];
  if (fields.length === 0) throw new InputError('the scene has no fractures to export.');
  const gather = (pick: (k: number) => Float64Array): Float64Array =>
    joined(
      Float64Array,
      layers.map((_, k) => pick(k)),
    );
  const starts = offsets(layers.map(({ mesh }) => mesh.cellCount));
  const regions = names.map((name, k) => ({
    name,
    members: joined(
      Int32Array,
      layers.map(({ mesh }) => mesh.regions[k].members),
      starts,
    ),
  }));
  const scalar = (name: string, pick: (k: number) => Float64Array): DataArray => ({
    name,
    components: 1,
    values: gather(pick),
  });
  return {
    mesh: {
      ...stackMeshes(
        layers.map(({ mesh }) => mesh),
        gather((k) => layers[k].mesh.cellVolumes),
      ),
      regions,
    },
    arrays: [
      scalar('pressure', (k) => fields[k].pressure),
      {
        name: 'flow',
        components: 3,
        values: gather((k) => cellVelocities(layers[k].mesh, fields[k].flux, fields[k].interior)),
      },
      scalar('aperture', (k) => layers[k].apertures),
      scalar('permeability', (k) =>
        layers[k].permeability.values.map(
          (value, cell) => value / layers[k].apertures[cell] / units.mobility,
        ),
      ),
      scalar('exchange', (k) => fields[k].exchanged ?? new Float64Array(layers[k].mesh.cellCount)),
    ],
  };
}

/** The marks with a group for each fracture that is not one of them yet, and the nodes of all. */
export function withFractureMarks(
  { mesh, fractures }: Problem,
  marks: Marks,
): Pick<Mesh, 'coordinates' | 'marks'> {
  const elements = new ElementCollector();
  marks.elements.shapes.forEach((shape, k) => elements.add(shape, nodesOf(marks.elements, k)));
  let count = marks.elements.shapes.length;
  const groups = [...marks.groups];
  for (const {
    mesh: { cells, regions },
  } of fractures?.layers ?? []) {
    const numbers = new Map<number, number>();
    for (const { name, members } of regions) {
      if (members.length === 0 || marks.groups.some((group) => group.name === name)) continue;
      for (const cell of members.filter((own) => !numbers.has(own))) {
        elements.add(cells.shapes[cell], nodesOf(cells, cell));
        numbers.set(cell, count++);
      }
      groups.push({ name, members: members.map((cell) => numbers.get(cell) ?? 0) });
    }
  }
  const { coordinates } = fractures?.layers[0]?.mesh ?? mesh;
  return { coordinates, marks: { elements: elements.finish(), groups } };
}
