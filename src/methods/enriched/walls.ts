import { faceNodes, firstCell, localFace } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { MAX_FUNCTIONS, type VelocitySpace } from '../unstable-pair/velocity-space.ts';

/** Walls that meet at a smaller sine are one smooth wall, along which the water may slip. */
const CORNER_SINE = 0.5;

/** Nodal component i is `offsets[i]` + `weights[i]` × unknown `unknowns[i]`, or -1 for none. */
export interface NodalFrames {
  readonly size: number;
  readonly unknowns: Int32Array;
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
}

/** What one wall asks of the node at its end: u · normal = outflow. Both are times its length. */
interface Demand {
  readonly normal: readonly [number, number];
  readonly outflow: number;
}

/** Imposes u · n at the nodes of faces with a given flux, leaving the component along the wall. */
export function nodalFrames(problem: Problem, space: VelocitySpace): NodalFrames {
  const demands = wallDemands(problem, space);
  const unknowns = new Int32Array(space.size).fill(-1);
  const weights = new Float64Array(space.size);
  const offsets = new Float64Array(space.size);
  let size = 0;
  for (let at = 0; at < space.size; at += 2) {
    const walls = demands.get(at);
    if (!walls) {
      unknowns.set([size++, size++], at);
      weights.fill(1, at, at + 2);
      continue;
    }
    const [first, second = first] = walls;
    const [[ax, ay], [bx, by]] = [first.normal, second.normal];
    const cross = ax * by - ay * bx;
    if (Math.abs(cross) > CORNER_SINE * Math.hypot(ax, ay) * Math.hypot(bx, by)) {
      offsets[at] = (first.outflow * by - second.outflow * ay) / cross;
      offsets[at + 1] = (second.outflow * ax - first.outflow * bx) / cross;
      continue;
    }
    // The normals oppose each other at the tip of a slit.
    const sign = Math.sign(ax * bx + ay * by);
    const [nx, ny] = [ax + sign * bx, ay + sign * by];
    const length = Math.hypot(nx, ny);
    const speed = (first.outflow + sign * second.outflow) / length;
    unknowns.fill(size++, at, at + 2);
    weights.set([-ny / length, nx / length], at);
    offsets.set([(speed * nx) / length, (speed * ny) / length], at);
  }
  return { size, unknowns, weights, offsets };
}

/** By the index of each node's first component. */
function wallDemands(
  { mesh, boundary, variation }: Problem,
  space: VelocitySpace,
): Map<number, Demand[]> {
  const demands = new Map<number, Demand[]>();
  const components = new Int32Array(MAX_FUNCTIONS);
  const ends = new Int32Array(4);
  const unit = new Float64Array(3);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) return;
    const cell = firstCell(mesh, face);
    const length = faceArea(mesh, face);
    space.unknowns(cell, components);
    faceNormal(mesh, face, unit);
    faceNodes(mesh, face, ends);
    const points = Float64Array.from(
      { length: 6 },
      (_, i) => mesh.coordinates[3 * ends[Math.floor(i / 3)] + (i % 3)],
    );
    const [start, end] = variation?.boundary?.(k, points) ?? [0, 0];
    const normal = [length * unit[mesh.axes[0]], length * unit[mesh.axes[1]]] as const;
    for (const step of [0, 1]) {
      const at = components[2 * ((localFace(mesh, cell, face) + step) % 3)];
      const outflow = boundary.values[k] + (step - 0.5) * length * (end - start);
      demands.set(at, [...(demands.get(at) ?? []), { normal, outflow }]);
    }
  });
  return demands;
}
