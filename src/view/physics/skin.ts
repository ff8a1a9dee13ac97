import { type Measure, measureAll } from '../../analysis/measures.ts';
import type { Mesh } from '../../mesh/types.ts';
import { COMPONENTS, type FieldSpec, type PhysicsSolution } from '../../problem/physics.ts';
import { type DisplayField, toDisplayField } from '../fields.ts';
import { orderFor } from '../lattice.ts';
import { localPoints, subdivide } from '../solid/lattice.ts';
import type { Surface } from '../solid/surface.ts';
import { unitBoxOf } from '../tracing/unit-box.ts';
import type { PhysicsPictures } from './pictures.ts';

const VERTICES = 25_000;

/** A solution on the faces of a solid that are on show. */
export interface Skin {
  /** Subdivided to show the solution's degree. */
  readonly surface: Surface;
  /** At each vertex, if what is shown is a measure of the solution. */
  readonly field?: DisplayField & { readonly id: string };
  /** What the displacement adds to the surface's positions. */
  readonly shifts?: Float32Array;
}

export function skinOf(
  mesh: Mesh,
  solution: PhysicsSolution,
  pictures: PhysicsPictures,
  coarse: Surface,
  shown: string,
): Skin {
  const surface = subdivide(
    coarse,
    orderFor(pictures.degree, coarse.triangles.length / 3, VERTICES),
  );
  const locals = localPoints(mesh, surface);
  function sample({ id, type }: FieldSpec): Float64Array {
    const size = COMPONENTS[type];
    const values = new Float64Array(size * surface.cells.length);
    const [local, value] = [new Float64Array(3), new Float64Array(size)];
    surface.cells.forEach((cell, vertex) => {
      for (let i = 0; i < 3; i++) local[i] = locals[3 * vertex + i];
      solution.fields[id].sample(cell, local, value);
      values.set(value, size * vertex);
    });
    return values;
  }
  function colours(measure: Measure): Skin['field'] {
    const values = sample(measure.field);
    const { range, scale, imaginary } = pictures.field(shown);
    const field = toDisplayField({
      values: measureAll(measure, values),
      range,
      scale,
      imaginary: imaginary && { values: values.filter((_, k) => k % 2 === 1) },
    });
    return { ...field, id: shown };
  }
  const measure = pictures.measures.find(({ id }) => id === shown);
  const moved = pictures.withRole('displacement');
  const { extent } = unitBoxOf(mesh.bounds);
  return {
    surface,
    field: measure && colours(measure),
    shifts: moved && Float32Array.from(sample(moved), (shift) => shift / extent),
  };
}
