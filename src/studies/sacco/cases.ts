import type { Column } from '../../methods/transport/column.ts';
import type { PhysicsScene } from '../../scene/types.ts';

export const INACTIVE: Column = { speed: 1, diffusivity: [1, 1], partition: 1, source: 0 };
export const ACTIVE: Column = { ...INACTIVE, partition: 2, source: 1 };

/** Cubes of side 1 / n in six tetrahedra each: the unit cube, or a column `width` cubes wide. */
export function columnScene(
  { speed, diffusivity: [below, above], partition, source }: Column,
  n: number,
  solver: PhysicsScene['solver'],
  width = n,
): PhysicsScene {
  return {
    version: 1,
    physics: 'transport',
    mesh: { grid: [width, width, n], size: [width / n, width / n, 1], cell: 'tetrahedron' },
    coefficients: {
      velocity: [0, 0, speed],
      diffusivity: below === above ? below : `z > 0.5 ? ${above} : ${below}`,
      decay: 1,
      release: 1,
      zone: 'z > 0.5',
      partition,
      interfaceSource: source,
    },
    conditions: { zmin: { concentration: 0 }, zmax: { concentration: 1 } },
    solver,
  };
}
