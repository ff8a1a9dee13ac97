import { REFERENCE_CENTROIDS } from '../mesh/geometry.ts';
import { SHAPES } from '../mesh/shapes.ts';
import type { Mesh } from '../mesh/types.ts';
import { type CellFunction, COMPONENTS, type FieldSpec } from '../problem/physics.ts';

/** One real number that is read from a field's value, such as a component or a length. */
export interface Measure {
  /** The field's id for the first measure of each, and else `FIELD.NAME`. */
  readonly id: string;
  readonly label: string;
  readonly field: FieldSpec;
  /** Tells it from the field's other measures, in a word. */
  readonly part: string;
  /** Whether zero is its natural middle. */
  readonly signed: boolean;
  read(value: ArrayLike<number>): number;
}

/** What can be coloured, probed and summarised of a field on a mesh with these axes. */
export function measuresOf(field: FieldSpec, axes: readonly number[]): Measure[] {
  const measure = (
    name: string,
    words: string,
    signed: boolean,
    read: Measure['read'],
  ): Measure => ({
    id: name ? `${field.id}.${name}` : field.id,
    label: field.label + words,
    field,
    part:
      name || (field.type === 'complex' ? 'real' : field.role === 'stress' ? 'von Mises' : 'size'),
    signed,
    read,
  });
  const entry = (name: string, k: number): Measure => measure(name, ` ${name}`, true, (v) => v[k]);
  switch (field.type) {
    case 'scalar':
      return [measure('', '', field.signed ?? false, (v) => v[0])];
    case 'complex':
      return [
        measure('', '', true, (v) => v[0]),
        measure('amplitude', ', amplitude', false, (v) => Math.hypot(v[0], v[1])),
        measure('phase', ', phase', true, (v) => Math.atan2(v[1], v[0])),
        measure('imaginary', ', imaginary part', true, (v) => v[1]),
      ];
    case 'vector':
      return [
        measure('', '', false, (v) => Math.hypot(v[0], v[1], v[2])),
        ...axes.map((i) => entry('xyz'[i], i)),
      ];
    case 'tensor':
      return [
        field.role === 'stress'
          ? measure('', ', von Mises', false, vonMises)
          : measure('', '', false, (v) => Math.hypot(...Array.from(v).slice(0, 9))),
        ...axes.flatMap((i) =>
          axes.filter((j) => j >= i).map((j) => entry('xyz'[i] + 'xyz'[j], 3 * i + j)),
        ),
      ];
  }
}

/** Of the symmetric part: √(3/2) times the norm of its deviator. */
function vonMises(s: ArrayLike<number>): number {
  const normal = (s[0] - s[4]) ** 2 + (s[4] - s[8]) ** 2 + (s[8] - s[0]) ** 2;
  const shear = (s[1] + s[3]) ** 2 + (s[5] + s[7]) ** 2 + (s[2] + s[6]) ** 2;
  return Math.sqrt(normal / 2 + 0.75 * shear);
}

/** The field at the centre of each cell, `COMPONENTS` numbers each. */
export function centreValues(mesh: Mesh, { type }: FieldSpec, field: CellFunction): Float64Array {
  const size = COMPONENTS[type];
  const values = new Float64Array(size * mesh.cellCount);
  const value = new Float64Array(size);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    field.sample(cell, REFERENCE_CENTROIDS[mesh.cells.shapes[cell]], value);
    values.set(value, size * cell);
  }
  return values;
}

/** At each node, the mean of what its cells say. */
export function nodeMeans(mesh: Mesh, { type }: FieldSpec, field: CellFunction): Float64Array {
  const size = COMPONENTS[type];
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

/** The measure of each of a list of values of its field. */
export function measureAll({ field, read }: Measure, values: Float64Array): Float64Array {
  const size = COMPONENTS[field.type];
  const value = new Float64Array(size);
  return new Float64Array(values.length / size).map((_, k) => {
    for (let i = 0; i < size; i++) value[i] = values[size * k + i];
    return read(value);
  });
}
