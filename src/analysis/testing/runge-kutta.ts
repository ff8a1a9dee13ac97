import { piolaVelocity, referenceVelocity } from '../../elements/raviart-thomas.ts';
import { neighbourCell } from '../../mesh/faces.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { depthInside, faceGap, invertMap } from '../../mesh/reference-cell.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Flow } from '../types.ts';

/**
 * Integrates dx/dt = u / porosity in space with small steps of the classical Runge-Kutta method,
 * finding each face by bisection. It shares no formula with the tracer but the velocity field.
 */
export function integrateToBoundary(
  { problem: { mesh }, fields, porosity }: Flow,
  start: number[],
  stepLength = 4e-4,
) {
  const map = new CellMap(mesh);
  const [reference, local, out] = [6, 3, 3].map((size) => new Float64Array(size));
  let cell = locatorOf(mesh).find(start);
  let point = start;
  let time = 0;

  const velocity = (x: number[]) => {
    invertMap(map, x, local);
    piolaVelocity(map, reference, local[0], local[1], local[2], out);
    return [0, 1, 2].map((i) => out[i] / (porosity?.[cell] ?? 1));
  };
  const step = (dt: number) => {
    const ahead = (v: number[], h: number) => point.map((x, i) => x + h * v[i]);
    const a = velocity(point);
    const b = velocity(ahead(a, dt / 2));
    const c = velocity(ahead(b, dt / 2));
    const d = velocity(ahead(c, dt));
    return point.map((x, i) => x + (dt * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
  };
  const isInside = (x: number[]) => (invertMap(map, x, local), depthInside(map.shape, local) >= 0);

  while (cell >= 0) {
    map.moveTo(cell);
    referenceVelocity(mesh, fields.flux, cell, reference);
    let inside = 0;
    let outside: number;
    for (;;) {
      outside = stepLength / Math.hypot(...velocity(point));
      const next = step(outside);
      if (!isInside(next)) break;
      [point, time] = [next, time + outside];
    }
    for (let k = 0; k < 36; k++) {
      const middle = (inside + outside) / 2;
      if (isInside(step(middle))) inside = middle;
      else outside = middle;
    }
    [point, time] = [step(outside), time + outside];
    invertMap(map, point, local);
    const gaps = SHAPES[map.shape].faces.map((_, face) => faceGap(map.shape, face, local));
    cell = neighbourCell(
      mesh,
      mesh.cellFaces[mesh.cellStart[cell] + gaps.indexOf(Math.min(...gaps))],
      cell,
    );
  }
  return { point, time };
}
