// Velocities that the boundary fixes at nodes, where faces with different conditions may meet.
import { addScaled, dot, norm } from '../../../linalg/vector.ts';
import type { PhysicsProblem } from '../../../problem/physics.ts';
import { BoundaryFace } from '../boundary.ts';
import type { Nodes } from '../unknowns.ts';

/** Faces whose normals agree better than this cosine are one smooth wall, and others make a corner. */
const SMOOTH = Math.cos(Math.PI / 5);
/** A direction that is this close to those already fixed fixes nothing more. */
const INDEPENDENT = 0.3;

/** The node's velocity is `fixed` plus any combination of the orthonormal vectors `free`. */
export interface Constraint {
  readonly fixed: Float64Array;
  readonly free: readonly Float64Array[];
}

/** A face's demand at one of its nodes. `velocity` is absent on a slip wall. */
interface Demand {
  readonly area: number;
  readonly normal: Float64Array;
  readonly velocity?: Float64Array;
}

export function nodeConstraints(
  problem: PhysicsProblem,
  { element, ofCells }: Nodes,
): Map<number, Constraint> {
  const { dimension: d, boundaryFaces } = problem.mesh;
  const face = new BoundaryFace(problem);
  const demands = new Map<number, Demand[]>();
  for (let k = 0; k < boundaryFaces.length; k++) {
    face.moveTo(k);
    if (face.hold === 'traction') continue;
    const own = element.onFace[face.local];
    const given = face.given(own.map((i) => element.points[i]));
    own.forEach((i, at) => {
      const node = ofCells[element.basis.count * face.cell + i];
      const velocity = face.hold === 'slip' ? undefined : given.subarray(d * at, d * at + d);
      const demand = { area: face.area, normal: face.normal.slice(), velocity };
      demands.set(node, [...(demands.get(node) ?? []), demand]);
    });
  }
  return new Map([...demands].map(([node, list]) => [node, reconcile(list, d)]));
}

/**
 * Every wall at the node gets its own normal velocity, so that no lid leaks and no inlet loses flow
 * at its corners. What that leaves open is the mean of the given velocities, or is free.
 */
function reconcile(demands: readonly Demand[], d: number): Constraint {
  const walls: { normal: Float64Array; outflow: number }[] = [];
  const sum = new Float64Array(d);
  let heldArea = 0;
  for (const { area, normal, velocity } of demands) {
    let wall = walls.find((known) => dot(known.normal, normal) > SMOOTH * norm(known.normal));
    if (!wall) walls.push((wall = { normal: new Float64Array(d), outflow: 0 }));
    addScaled(wall.normal, area, normal);
    if (!velocity) continue;
    wall.outflow += area * dot(velocity, normal);
    addScaled(sum, area, velocity);
    heldArea += area;
  }

  const fixed = new Float64Array(d);
  const frame: Float64Array[] = [];
  for (const { normal, outflow } of walls) {
    const direction = extendFrame(frame, normal, INDEPENDENT);
    if (direction)
      addScaled(fixed, (outflow - dot(fixed, normal)) / dot(direction, normal), direction);
  }
  const free = Array.from({ length: d }, (_, a) => new Float64Array(d).fill(1, a, a + 1))
    .map((axis) => extendFrame(frame, axis, INDEPENDENT))
    .filter((direction) => direction !== undefined);
  if (heldArea === 0) return { fixed, free };
  for (const direction of free) addScaled(fixed, dot(sum, direction) / heldArea, direction);
  return { fixed, free: [] };
}

/** Adds the part of a vector outside an orthonormal frame, unless that is under `share` of it. */
export function extendFrame(
  frame: Float64Array[],
  vector: Float64Array,
  share: number,
): Float64Array | undefined {
  const rest = vector.slice();
  for (const direction of frame) addScaled(rest, -dot(rest, direction), direction);
  const length = norm(rest);
  if (length <= share * norm(vector)) return undefined;
  frame.push(rest.map((x) => x / length));
  return frame[frame.length - 1];
}
