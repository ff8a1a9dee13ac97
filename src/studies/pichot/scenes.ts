import type { FracturePolygon, Scene } from '../../scene/types.ts';
import { page } from '../vohralik/book.ts';

/** Leaves on the x axis, each with a head on its far side and a cell size of its own. */
export function leavesScene(
  leaves: readonly { length: number; head?: number; permeability?: number; cellSize: number }[],
): Scene {
  const polygons = leaves.map(({ length, permeability = 1 }, k): FracturePolygon => {
    const angle = 0.3 + (2 * Math.PI * k) / Math.max(3, leaves.length);
    const tip = [length * Math.cos(angle), length * Math.sin(angle)];
    return { ...page(`leaf ${k + 1}`, [0, 0], tip, ['', '', `end ${k + 1}`, '']), permeability };
  });
  const cellSizes = Object.fromEntries(
    leaves.map(({ cellSize }, k) => [`leaf ${k + 1}`, cellSize]),
  );
  return {
    version: 1,
    mesh: { polygons, meshing: 'staircase', cellSizes },
    permeability: 1,
    boundary: Object.fromEntries(
      leaves.flatMap(({ head }, k) =>
        head === undefined ? [] : [[`end ${k + 1}`, { pressure: head }]],
      ),
    ),
  };
}

/** Section 5.2: ten planes at multiples of 18° about the axis of a cube of side 2. */
export function tenPlanesScene(): Scene {
  const polygons = Array.from({ length: 10 }, (_, k): FracturePolygon => {
    const [y, z] = [2 * Math.cos((k * Math.PI) / 10), 2 * Math.sin((k * Math.PI) / 10)];
    return page(`plane ${k + 1}`, [-y, -z], [y, z]);
  }).map((plane) => ({
    ...plane,
    polygon: plane.polygon.map(([x, y, z]) => [2 * Number(x) - 1, y, z]),
  }));
  return {
    version: 1,
    title: 'Ten fractures through one line',
    mesh: {
      polygons,
      box: { min: [-1, -1, -1], max: [1, 1, 1] },
      meshing: 'staircase',
      cellSize: 0.08,
    },
    permeability: 1,
    boundary: { ymin: { pressure: 10 }, ymax: { pressure: 0 } },
  };
}

/** Sections 5.3 and 5.4: disks with diameters from 1 in a cube, with a head of 10 on top and 0 below. */
export function networkScene(
  seed: number,
  count: number,
  side: number,
  meshing: Pick<Extract<Scene['mesh'], { network: unknown }>, 'cellSize' | 'cellSizes' | 'meshing'>,
): Scene {
  return {
    version: 1,
    title: 'A random network of disks',
    mesh: {
      network: { seed, count, size: [side, side, side], minLength: 1, exponent: 3.5 },
      ...meshing,
    },
    permeability: 1,
    boundary: { zmax: { pressure: 10 }, zmin: { pressure: 0 } },
  };
}

export function withOptions(scene: Scene, options: Record<string, string>): Scene {
  return { ...scene, solver: { method: 'mortar', options } };
}
