import { type Point, turn } from '../mesh/drawn/planar-graph.ts';
import { sideOutflow } from '../mesh/faces.ts';
import { locatorOf } from '../mesh/locate.ts';
import { invertMap, pullInside } from '../mesh/reference-cell.ts';
import type { Vector3 } from '../mesh/types.ts';
import { byAxis, pointAt } from '../mesh/vectors.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import type { Flow } from './types.ts';

export interface FractureReading {
  readonly name: string;
  readonly pressure: number;
  readonly aperture: number;
  /** Along it: x, y, z of the Darcy velocity times the aperture. */
  readonly flow: Float64Array;
}

/** The nearest fracture that holds the point x, y, z in its aperture, or is within `reach` of it. */
export function probeFractures(
  { problem, fields }: Flow,
  point: ArrayLike<number>,
  reach = 0,
): FractureReading | undefined {
  const [layer, own] = [problem.fractures?.layers[0], fields.layers?.[0]];
  if (!layer || !own) return undefined;
  const { mesh, apertures } = layer;
  const margin = apertures.reduce((most, aperture) => Math.max(most, aperture / 2), reach);
  const [min, max] = [-margin, margin].map((shift) => byAxis((i) => point[i] + shift));
  const sampler = new FieldSampler(mesh, own);
  const [local, foot, flow] = [0, 1, 2].map(() => new Float64Array(3));
  let [nearest, least] = [-1, Infinity];
  for (const cell of locatorOf(mesh).cellsInBox(min, max)) {
    sampler.moveTo(cell);
    invertMap(sampler.map, point, local);
    pullInside(sampler.map.shape, local);
    sampler.map.position(local[0], local[1], local[2], foot);
    const gap = Math.hypot(...mesh.axes.map((axis) => foot[axis] - point[axis]));
    if (gap >= least || gap > Math.max(reach, apertures[cell] / 2)) continue;
    [nearest, least] = [cell, gap];
    sampler.velocity(local, flow);
  }
  if (nearest < 0) return undefined;
  const name = mesh.regions.find(({ members }) => members.includes(nearest))?.name ?? '';
  return { name, pressure: own.pressure[nearest], aperture: apertures[nearest], flow };
}

/** What the fractures of a plane mesh carry across a line, from its left to its right. */
export function flowInFractures({ problem, fields }: Flow, from: Vector3, to: Vector3): number {
  const [mesh, flux] = [problem.fractures?.layers[0]?.mesh, fields.layers?.[0]?.flux];
  if (mesh?.dimension !== 1 || !flux) return 0;
  const flat = (point: Vector3): Point => [point[mesh.axes[0]], point[mesh.axes[1]]];
  const [start, end] = [flat(from), flat(to)];
  let total = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [a, b] = [0, 1].map((k) =>
      flat(pointAt(mesh.coordinates, mesh.cells.nodes[2 * cell + k])),
    );
    const [here, there] = [turn(start, end, a), turn(start, end, b)];
    if (here > 0 === there > 0 || turn(a, b, start) * turn(a, b, end) > 0) continue;
    const share = here / (here - there);
    const along =
      share * sideOutflow(mesh, flux, 2 * cell + 1) -
      (1 - share) * sideOutflow(mesh, flux, 2 * cell);
    total += here > 0 ? along : -along;
  }
  return total;
}
