import { QUADRILATERAL, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import type { Mesh } from '../mesh/types.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import type { FlowFields } from '../problem/types.ts';
import { isPlane, QUADRILATERAL_CORNERS, TRIANGLE_CORNERS } from './plane-geometry.ts';

/** Beyond this a cell is a few pixels wide, and its inside cannot be seen. */
const MAX_DETAILED_CELLS = 20_000;

/** For each triangle that is drawn: its corners, and then the midpoints opposite them. */
function samplePoints(shape: number, corners: readonly number[]): number[][] {
  const at = (k: number): readonly number[] => SHAPES[shape].nodes[corners[k]];
  const between = (i: number, j: number): number[] => at(i).map((x, axis) => (x + at(j)[axis]) / 2);
  const pairs = [
    [0, 0],
    [1, 1],
    [2, 2],
    [1, 2],
    [2, 0],
    [0, 1],
  ];
  return corners.flatMap((_, k) => (k % 3 ? [] : pairs.map(([i, j]) => between(k + i, k + j))));
}

const TRIANGLE_POINTS = samplePoints(TRIANGLE, TRIANGLE_CORNERS);
const QUADRILATERAL_POINTS = samplePoints(QUADRILATERAL, QUADRILATERAL_CORNERS);

/**
 * Six values for each triangle of `planeGeometry`, through which a quadratic is drawn. There are
 * none unless the solution has an interior.
 */
export function sampleTriangles(
  mesh: Mesh,
  fields: FlowFields,
  value: (sampler: FieldSampler, cell: number, local: readonly number[]) => number,
): Float64Array | undefined {
  const { cellCount, cells } = mesh;
  if (!fields.interior || !isPlane(mesh) || cellCount > MAX_DETAILED_CELLS) return undefined;
  const values = new Float64Array(6 * (cells.nodeStart[cellCount] - 2 * cellCount));
  const sampler = new FieldSampler(mesh, fields);
  for (let cell = 0, at = 0; cell < cellCount; cell++) {
    sampler.moveTo(cell);
    for (const local of cells.shapes[cell] === TRIANGLE ? TRIANGLE_POINTS : QUADRILATERAL_POINTS) {
      values[at++] = value(sampler, cell, local);
    }
  }
  return values;
}

export function pressureDetail(mesh: Mesh, fields: FlowFields): Float64Array | undefined {
  return sampleTriangles(
    mesh,
    fields,
    (sampler, cell, local) => fields.pressure[cell] + sampler.rise(local),
  );
}

/** No less than `slowest`, since a logarithm that plunges would bend the quadratic. */
export function speedDetail(
  mesh: Mesh,
  fields: FlowFields,
  slowest: number,
): Float64Array | undefined {
  const u = new Float64Array(3);
  return sampleTriangles(mesh, fields, (sampler, _, local) => {
    sampler.velocity(local, u);
    return Math.max(slowest, Math.hypot(u[0], u[1], u[2]));
  });
}
