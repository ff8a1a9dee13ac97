import type { TensorField } from '../../elements/tensor-field.ts';
import { buildMesh } from '../../mesh/build.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { type CellName, gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { FLUX, PRESSURE, type Problem, ROBIN } from '../types.ts';

type AtPoint<T> = (x: number, y: number, z: number) => T;
type Condition = { pressure: number; conductance?: number } | { flux: number } | undefined;

export const CELL_NAMES: CellName[] = [
  'triangle',
  'quadrilateral',
  'tetrahedron',
  'prism',
  'hexahedron',
];

export function unitGrid(cell: CellName, n: number) {
  const dimension = cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3;
  return gridSource({ cell, grid: Array(dimension).fill(n), size: Array(dimension).fill(1) });
}

export const unitMesh = (cell: CellName, n: number) => buildMesh(unitGrid(cell, n));

/** p = 1 on the left and 0 on the right of the unit square or cube. */
export const leftToRight: AtPoint<Condition> = (x) =>
  x < 1e-12 ? { pressure: 1 } : x > 1 - 1e-12 ? { pressure: 0 } : undefined;

/** A problem from plain functions, sampled at centroids and face centres. */
export function problemOn(
  mesh: Mesh,
  {
    permeability = () => 1,
    source = () => 0,
    boundary = leftToRight,
    ...rest
  }: {
    permeability?: AtPoint<number | number[]>;
    source?: AtPoint<number>;
    boundary?: AtPoint<Condition>;
  } & Partial<Pick<Problem, 'links' | 'gravity'>> = {},
): Problem {
  const c = mesh.cellCentroids;
  const atCell = <T>(f: AtPoint<T>, cell: number) =>
    f(c[3 * cell], c[3 * cell + 1], c[3 * cell + 2]);
  const values: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++)
    values.push(...[atCell(permeability, cell)].flat());

  const count = mesh.boundaryFaces.length;
  const data = {
    kinds: new Uint8Array(count).fill(FLUX),
    values: new Float64Array(count),
    conductances: new Float64Array(count),
  };
  const point = new Float64Array(3);
  const right: number[] = [];
  mesh.boundaryFaces.forEach((face, k) => {
    faceCentre(mesh, face, point);
    if (point[0] > mesh.bounds.max[0] - 1e-12) right.push(face);
    const condition = boundary(point[0], point[1], point[2]);
    if (!condition) return;
    if ('flux' in condition) {
      data.values[k] = condition.flux * faceArea(mesh, face);
    } else {
      data.kinds[k] = condition.conductance ? ROBIN : PRESSURE;
      data.values[k] = condition.pressure;
      data.conductances[k] = (condition.conductance ?? 0) * faceArea(mesh, face);
    }
  });

  return {
    mesh,
    permeability: {
      components: (values.length / mesh.cellCount) as TensorField['components'],
      values: Float64Array.from(values),
    },
    sources: mesh.cellVolumes.map((volume, cell) => volume * atCell(source, cell)),
    links: [],
    boundary: data,
    namedBoundaries: [{ name: 'xmax', members: Int32Array.from(right) }],
    ...rest,
  };
}
