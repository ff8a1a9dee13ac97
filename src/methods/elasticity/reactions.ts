// The forces on the boundary, x, y, z for each of the scene's boundary faces.
import { Matrix, pseudoInverse } from 'ml-matrix';
import type { Condition } from '../../problem/physics.ts';
import type { Region } from '../nodal/patchwork.ts';

/** Below this, an eigenvalue of the sum of a node's projectors is rounding. */
const UNHELD = 1e-14;

export function addGivenTractions(
  { space, rims }: Region,
  conditions: readonly Condition[],
  forces: Float64Array,
): void {
  space.forEachRim(
    (rim) => conditions[rims[rim]]?.kind === 'traction',
    ({ index: rim, positions, forEachPoint }) => {
      const given = conditions[rims[rim]].at(positions);
      forEachPoint(({ index, weight }) => {
        for (let i = 0; i < 3; i++) forces[3 * rims[rim] + i] += weight * given[3 * index + i];
      });
    },
  );
}

/**
 * Shares out what the equations leave unbalanced at the nodes that are held, among the faces that
 * hold them. Unlike an integral of the stress, that balances the loads exactly.
 */
export function addReactions(
  { space, rims }: Region,
  conditions: readonly Condition[],
  kinds: readonly string[],
  unbalanced: Float64Array,
  forces: Float64Array,
): void {
  const { axes, dimension: d } = space.mesh;
  const holders = new Map<number, { place: number; projector: Matrix }[]>();
  space.forEachRim(
    (rim) => kinds.includes(conditions[rims[rim]]?.kind),
    ({ index, cell, own, normal }) => {
      const place = rims[index];
      const projector =
        conditions[place].kind === 'roller'
          ? new Matrix(axes.map((a) => axes.map((b) => normal[a] * normal[b])))
          : Matrix.eye(d);
      for (const node of own.map((i) => space.nodesOf(cell)[i])) {
        holders.set(node, [...(holders.get(node) ?? []), { place, projector }]);
      }
    },
  );
  holders.forEach((faces, node) => {
    const sum = faces.reduce((total, { projector }) => total.add(projector), Matrix.zeros(d, d));
    const force = Matrix.columnVector(unbalanced.subarray(d * node, d * node + d));
    const share = pseudoInverse(sum, UNHELD).mmul(force);
    for (const { place, projector } of faces) {
      const own = projector.mmul(share);
      axes.forEach((axis, a) => (forces[3 * place + axis] += own.get(a, 0)));
    }
  });
}
