// Essential conditions, built into a nodal system without renumbering its unknowns.
import { product } from '../../linalg/sparse-algebra.ts';
import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { addScaled, dot, norm } from '../../linalg/vector.ts';
import type { Condition } from '../../problem/physics.ts';
import { type AnyMatrix, multiplyAny } from '../mhm/engine/condense.ts';
import { pick, type Picking } from './loads.ts';
import type { Region } from './patchwork.ts';

/** Directions that differ by less are one. */
const PARALLEL = 1e-7;

export interface Essential {
  /** Q, which keeps what is free of a vector and sets what is held to zero. */
  readonly free: SparseMatrix;
  /** u₀: the given values at the nodes that are held, and zero elsewhere. */
  readonly values: Float64Array;
}

export interface Holding extends Picking {
  /** The kind of condition that gives every component, and the kind that holds the normal one. */
  readonly fixed: string;
  readonly normal?: string;
  /** Unknowns at a node. A complex value is one. */
  readonly unknowns: number;
}

/** Nothing if no face of the region is held. */
export function essentialOn(
  { space, rims }: Region,
  conditions: readonly Condition[],
  holding: Holding,
): Essential | undefined {
  const { fixed, normal, unknowns: d } = holding;
  const isHeld = (rim: number): boolean =>
    rims[rim] >= 0 && [fixed, normal].includes(conditions[rims[rim]].kind);
  if (!rims.some((_, rim) => isHeld(rim))) return undefined;
  const positions = space.positions();
  const values = new Float64Array(space.size);
  const units = Array.from({ length: d }, (_, k) => new Float64Array(d).fill(1, k, k + 1));
  const held = new Map<number, Float64Array[]>();
  space.forEachRim(isHeld, (rim) => {
    const condition = conditions[rims[rim.index]];
    const nodes = space.nodesOf(rim.cell);
    for (const node of rim.own.map((i) => nodes[i])) {
      if (condition.kind === fixed) {
        held.set(node, units);
        const given = condition.at(positions.subarray(3 * node, 3 * node + 3));
        pick(holding, given, 0, values.subarray(space.components * node));
        continue;
      }
      const earlier = held.get(node) ?? [];
      const direction = Float64Array.from(space.mesh.axes, (axis) => rim.normal[axis]);
      for (const other of earlier) addScaled(direction, -dot(direction, other), other);
      const size = norm(direction);
      if (size > PARALLEL) held.set(node, [...earlier, direction.map((x) => x / size)]);
    }
  });

  const free = new SparseBuilder(d * space.nodeCount);
  for (let node = 0; node < space.nodeCount; node++) {
    const directions = held.get(node);
    for (let i = 0; i < d; i++) {
      if (!directions) free.add(d * node + i, d * node + i, 1);
      for (let j = 0; directions && j < d; j++) {
        const lost = directions.reduce((sum, own) => sum + own[i] * own[j], 0);
        free.add(d * node + i, d * node + j, directions.length < d ? Number(i === j) - lost : 0);
      }
    }
  }
  return { free: free.build(), values };
}

/** Q A Q, with a spring in each direction that is held. Its solution is u - u₀. */
export function heldMatrix(matrix: AnyMatrix, { free }: Essential): AnyMatrix {
  const project = (values: Float64Array): SparseMatrix =>
    product(free, product({ ...matrix, values }, free));
  const held = project(matrix.values);
  const stiffness = (row: number): number => Math.abs(matrix.values[slotOf(matrix, row, row)]) || 1;
  for (let row = 0; row < free.rowCount; row++) {
    const spring = stiffness(free.columns[free.rowStart[row]]);
    for (let k = free.rowStart[row]; k < free.rowStart[row + 1]; k++) {
      const lost = Number(row === free.columns[k]) - free.values[k];
      if (lost !== 0) held.values[slotOf(held, row, free.columns[k])] += spring * lost;
    }
  }
  return { ...held, ...(matrix.imaginary && { imaginary: project(matrix.imaginary).values }) };
}

/** Q (F - A u₀). */
export function heldLoad(
  matrix: AnyMatrix,
  load: Float64Array,
  { free, values }: Essential,
): Float64Array {
  const width = load.length / matrix.rowCount;
  const [rest, out] = [new Float64Array(load.length), new Float64Array(load.length)];
  multiplyAny(matrix, width, values, rest);
  for (let i = 0; i < rest.length; i++) rest[i] = load[i] - rest[i];
  multiplyAny(free, width, rest, out);
  return out;
}

/** Where an entry of the pattern is stored. */
export function slotOf({ rowStart, columns }: SparseMatrix, row: number, column: number): number {
  return columns.indexOf(column, rowStart[row]);
}
