import { areaShares, faceRule } from '../../../../elements/face-rule.ts';
import { referenceNormal } from '../../../../elements/face-terminals.ts';
import { byShape } from '../../../../elements/family.ts';
import { divergenceTable } from '../../../../elements/hdiv-basis.ts';
import { productRule } from '../../../../elements/tables.ts';
import { extremeEigenvalue } from '../../../../elements/tensor-field.ts';
import { firstCell, localFace } from '../../../../mesh/faces.ts';
import { faceArea } from '../../../../mesh/geometry.ts';
import { CellMap } from '../../../../mesh/mapping.ts';
import { FLUX, PRESSURE, type Problem } from '../../../../problem/types.ts';
import { boundaryPoints, ifFinite } from '../../../cellwise/loads.ts';
import type { Layout, MixedFields } from '../types.ts';

/** What multiplies ‖f - Π f‖: Poincaré's constant of each micro or macro cell, or nothing. */
export type SourceWeight = 'micro' | 'macro' | 'none';

/** ‖f - div σ‖² on each cell. The two have one mean there, whatever a well adds. */
export function sourceErrors({ mesh, variation }: Problem, fields: MixedFields): Float64Array {
  const { family, velocities, velocityWidth } = fields;
  const map = new CellMap(mesh);
  const point = new Float64Array(3);
  const tables = byShape((shape) => {
    const rule = productRule(shape, family(shape).velocityDegree);
    const divergence = divergenceTable(family(shape).velocity, rule).to2DArray();
    const [points, weights, gaps] = [3, 1, 1].map((n) => new Float64Array(n * divergence.length));
    return { rule, divergence, points, weights, gaps };
  });
  return mesh.cellVolumes.map((volume, cell) => {
    map.moveTo(cell);
    if (map.affine && !variation?.source) return 0;
    const { rule, divergence, points, weights, gaps } = tables(map.shape);
    for (let q = 0; q < gaps.length; q++) {
      const ratio = map.differentiate(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2]);
      map.position(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2], point);
      points.set(point, 3 * q);
      const row = divergence[q];
      let sum = 0;
      for (let i = 0; i < row.length; i++) sum += velocities[velocityWidth * cell + i] * row[i];
      gaps[q] = -sum / ratio;
      weights[q] = rule[4 * q + 3] * ratio;
    }
    const density = ifFinite(variation?.source?.(cell, points));
    let mean = 0;
    for (let q = 0; q < gaps.length; q++) {
      gaps[q] += density ? density[q] : 0;
      mean += (weights[q] * gaps[q]) / volume;
    }
    let sum = 0;
    for (let q = 0; q < gaps.length; q++) sum += weights[q] * (gaps[q] - mean) ** 2;
    return sum;
  });
}

/**
 * For each cell, the diameter and the smallest permeability of its group: itself, or its macro cell.
 * The diagonal of the bounding box stands for the diameter, which it never falls short of.
 */
export function groupScales(
  { mesh, permeability }: Problem,
  groupOf: Int32Array = Int32Array.from(mesh.cellVolumes.keys()),
): { diameters: Float64Array; permeabilities: Float64Array } {
  const { nodes, nodeStart } = mesh.cells;
  const lows = new Float64Array(3 * mesh.cellCount).fill(Infinity);
  const highs = new Float64Array(3 * mesh.cellCount).fill(-Infinity);
  const least = new Float64Array(mesh.cellCount).fill(Infinity);
  groupOf.forEach((group, cell) => {
    least[group] = Math.min(least[group], extremeEigenvalue(permeability, cell, mesh.axes, -1));
    for (let at = nodeStart[cell]; at < nodeStart[cell + 1]; at++) {
      for (let i = 0; i < 3; i++) {
        lows[3 * group + i] = Math.min(lows[3 * group + i], mesh.coordinates[3 * nodes[at] + i]);
        highs[3 * group + i] = Math.max(highs[3 * group + i], mesh.coordinates[3 * nodes[at] + i]);
      }
    }
  });
  const span = (at: number): number => highs[at] - lows[at];
  return {
    diameters: Float64Array.from(groupOf, (g) =>
      Math.hypot(span(3 * g), span(3 * g + 1), span(3 * g + 2)),
    ),
    permeabilities: Float64Array.from(groupOf, (group) => least[group]),
  };
}

/**
 * For each cell, `flux`: η_N, the part of a given flux that the traces cannot carry, times the
 * constant of the trace inequality; and `robin`: the squared misfit of a Robin condition with the
 * potential, over its conductance.
 */
export function boundaryErrors(
  { problem, ties }: Layout,
  { family, velocities, velocityWidth }: MixedFields,
  potentialAt: (cell: number, local: ArrayLike<number>) => number,
  { diameters, permeabilities }: ReturnType<typeof groupScales>,
): { flux: Float64Array; robin: Float64Array } {
  const { mesh, boundary, variation } = problem;
  const [flux, robin] = [new Float64Array(mesh.cellCount), new Float64Array(mesh.cellCount)];
  const tied = new Set(ties.flatMap(({ whole, parts }) => [whole, ...parts.map((p) => p.face)]));
  const map = new CellMap(mesh);
  const values = new Float64Array(3 * velocityWidth);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === PRESSURE || tied.has(face)) return;
    if (boundary.kinds[k] === FLUX && boundary.values[k] === 0 && !variation?.boundary) return;
    const cell = firstCell(mesh, face);
    const side = localFace(mesh, cell, face);
    map.moveTo(cell);
    const { velocity, onFace, degree } = family(map.shape);
    const rule = faceRule(map.shape, side, degree + 4);
    const shares = areaShares(map, rule);
    const normal = referenceNormal(map.shape, side);
    let squares = 0;
    boundaryPoints(problem, { k, face: side, map }, degree + 4).forEach((point, q) => {
      velocity.evaluate(point.local, values);
      let gap = -point.extra;
      for (const i of onFace[side]) {
        const outflow = normal.reduce((sum, n, axis) => sum + n * values[3 * i + axis], 0);
        gap += rule.weights[q] * velocities[velocityWidth * cell + i] * outflow;
      }
      if (point.conductance === 0) return void (squares += gap ** 2 / shares[q]);
      gap -= point.conductance * (potentialAt(cell, point.local) - boundary.values[k]);
      robin[cell] += gap ** 2 / point.conductance;
    });
    // C_tr = h |F| / |T| serves simplices, boxes and prisms, and C_P = 1 / π any convex cell.
    const area = faceArea(mesh, face);
    const trace = (diameters[cell] * area) / mesh.cellVolumes[cell];
    const constant = ((trace * diameters[cell]) / Math.PI) * (mesh.dimension / Math.PI + 2);
    flux[cell] += Math.sqrt((constant * squares) / (area * permeabilities[cell]));
  });
  return { flux, robin };
}
