import type { Pacer } from '../../core/pacer.ts';
import { CycleWalker } from '../../linalg/graph/cycles.ts';
import { type LinearOperator, multiply } from '../../linalg/sparse.ts';
import { dot, maxAbs } from '../../linalg/vector.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { massDefects, totalFlows } from '../../problem/balance.ts';
import type { FlowFields } from '../../problem/types.ts';
import { ROOT } from '../dual-graph/tree.ts';
import type { CycleBasis } from './basis.ts';
import { NullSpaceIteration } from './iteration.ts';

/** Of a large tree, the twigs are left out until no more arcs than this remain. */
const MOST_ARCS = 40_000;

/** Arcs of a plane mesh's dual graph as x, y, x, y, from centroid to centroid or to the boundary. */
export type Segments = Float64Array;

export interface TreePicture {
  readonly branches: Segments;
  /** The cells that each branch drains. */
  readonly loads: Int32Array;
  /** None if there are too many to tell apart. */
  readonly cotree: Segments;
}

export interface LoopPicture {
  /** Each points along the flow. The first is the arc outside the tree. */
  readonly segments: Segments;
  /** Whether it leaves the domain and enters again. */
  readonly throughRoot: boolean;
}

function segmentsOf({ system }: CycleBasis, arcs: ArrayLike<number>): Segments {
  const { mesh } = system.problem;
  const segments = new Float64Array(4 * arcs.length);
  const point = new Float64Array(3);
  for (let k = 0; k < arcs.length; k++) {
    const [from, to] = [system.tail[arcs[k]], system.head[arcs[k]]];
    if (to === ROOT && arcs[k] < mesh.faceCount) faceCentre(mesh, arcs[k], point);
    else point.set(mesh.cellCentroids.subarray(3 * (to === ROOT ? from : to)).subarray(0, 3));
    for (let axis = 0; axis < 2; axis++) {
      segments[4 * k + axis] = mesh.cellCentroids[3 * from + mesh.axes[axis]];
      segments[4 * k + 2 + axis] = point[mesh.axes[axis]];
    }
  }
  return segments;
}

export function pictureTree(basis: CycleBasis): TreePicture {
  const { order, parent, parentArc } = basis.tree;
  const loads = new Int32Array(order.length).fill(1);
  for (const cell of order.toReversed()) {
    if (parent[cell] !== ROOT) loads[parent[cell]] += loads[cell];
  }
  const twig = order.length > MOST_ARCS ? loads.toSorted()[order.length - MOST_ARCS] : 0;
  const cells = order.filter((cell) => loads[cell] > twig);
  return {
    branches: segmentsOf(
      basis,
      cells.map((cell) => parentArc[cell]),
    ),
    loads: cells.map((cell) => loads[cell]),
    cotree: segmentsOf(basis, twig > 0 ? [] : basis.cotree),
  };
}

/** The column of Z whose own arc is nearest to the point, if the graph has a loop at all. */
export function pictureLoop(
  basis: CycleBasis,
  [x, y]: readonly [number, number],
): LoopPicture | undefined {
  if (basis.size === 0) return undefined;
  const all = segmentsOf(basis, basis.cotree);
  const distance = (k: number): number =>
    Math.hypot(all[4 * k] + all[4 * k + 2] - 2 * x, all[4 * k + 1] + all[4 * k + 3] - 2 * y);
  let nearest = 0;
  for (let k = 1; k < basis.size; k++) if (distance(k) < distance(nearest)) nearest = k;
  const walker = new CycleWalker(basis);
  const top = walker.walk(nearest);
  const segments = segmentsOf(basis, walker.arcs);
  walker.signs.forEach((sign, k) => {
    const [x0, y0, x1, y1] = segments.subarray(4 * k, 4 * k + 4);
    if (sign < 0) segments.set([x1, y1, x0, y0], 4 * k);
  });
  return { segments, throughRoot: top < 0 };
}

/** One number for the start and for each step. */
export interface Course {
  /** Of the flux, in energy, against the error of the start. */
  readonly errors: readonly number[];
  /** What the energy rule compares with η. There is none for the first steps. */
  readonly estimates: readonly (number | null)[];
  /** The worst cell's mass defect over the inflow of the solution. */
  readonly defects: readonly number[];
}

interface CourseSetting {
  readonly delay: number;
  /** It ends once the error and the estimate are both below this. */
  readonly goal: number;
  readonly maxSteps: number;
  readonly pacer: Pacer;
}

/** Runs the null-space algorithm beside a known solution of the same problem. */
export async function followIterates(
  basis: CycleBasis,
  preconditioner: LinearOperator,
  solution: FlowFields,
  { delay, goal, maxSteps, pacer }: CourseSetting,
): Promise<Course> {
  const { problem, resistance } = basis.system;
  const iteration = new NullSpaceIteration(basis, preconditioner);
  const exact = iteration.arcFlux.slice();
  exact.set(solution.flux);
  exact.set(solution.linkOutflow, solution.flux.length);
  const [gap, drops] = [exact.slice(), exact.slice()];
  const inflow = totalFlows(problem, solution).inflow || 1;
  const [errors, defects]: number[][] = [[], []];
  const estimates: (number | null)[] = [];
  let first = 0;
  do {
    const { steps, arcFlux } = iteration;
    iteration.measure();
    for (let arc = 0; arc < gap.length; arc++) gap[arc] = exact[arc] - arcFlux[arc];
    multiply(resistance, gap, drops);
    const error = Math.sqrt(dot(gap, drops));
    first ||= error;
    errors.push(error && error / first);
    const squared = iteration.squaredEstimate(delay) / iteration.squaredEstimate(steps);
    const estimate = steps < delay ? null : Math.sqrt(squared);
    estimates.push(estimate);
    defects.push(maxAbs(massDefects(problem, iteration.fields())) / inflow);
    if (Math.max(errors[steps], estimate ?? 1) < goal) break;
    await pacer.checkpoint();
  } while (iteration.steps < maxSteps && iteration.step());
  return { errors, estimates, defects };
}

export async function iterateAt(
  basis: CycleBasis,
  preconditioner: LinearOperator,
  step: number,
  pacer: Pacer,
): Promise<FlowFields> {
  const iteration = new NullSpaceIteration(basis, preconditioner);
  while (iteration.steps < step && iteration.step()) await pacer.checkpoint();
  iteration.measure();
  return iteration.fields();
}
