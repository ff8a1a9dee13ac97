import { lagrange } from '../../../elements/lagrange.ts';
import { tensorSize } from '../../../elements/tensor-field.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { firstCell, localFace } from '../../../mesh/faces.ts';
import { faceCentre } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';
import { PRESSURE } from '../../../problem/types.ts';
import { ifFinite } from '../../cellwise/loads.ts';
import type { BrokenPressure } from './broken-pressure.ts';

/**
 * Equation 5.2: at each Lagrange node the mean over its cells, `weighted` by K or not, or the given
 * pressure. Laid out as `pressure.values`.
 */
export function oswaldAverage(
  { run, values, width }: BrokenPressure,
  weighted: boolean,
): Float64Array {
  const { mesh, permeability, boundary, variation } = run.problem;
  const family = lagrange(run.element.degree);
  const { size, dofs } = dofMap(mesh, family);
  const [sums, weights] = [new Float64Array(size), new Float64Array(size)];
  dofs.forEach((dof, at) => {
    const weight = weighted ? tensorSize(permeability, Math.floor(at / width), mesh.axes) : 1;
    sums[dof] += weight * values[at];
    weights[dof] += weight;
  });
  const averages = sums.map((sum, dof) => sum / weights[dof]);

  const { points, onFace } = family(TRIANGLE);
  const map = new CellMap(mesh);
  // A node, and the centre of its face.
  const pair = new Float64Array(6);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== PRESSURE) return;
    const cell = firstCell(mesh, face);
    map.moveTo(cell);
    faceCentre(mesh, face, pair.subarray(3));
    for (const i of onFace[localFace(mesh, cell, face)]) {
      map.position(points[i][0], points[i][1], 0, pair);
      const [here, centre] = ifFinite(variation?.boundary?.(k, pair)) ?? [0, 0];
      averages[dofs[width * cell + i]] = boundary.values[k] + (here - centre);
    }
  });
  return Float64Array.from(dofs, (dof) => averages[dof]);
}
