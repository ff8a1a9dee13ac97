import { HEXAHEDRON, QUADRILATERAL } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type Cut, evenTicks, type Ticks } from '../../methods/upscaling/lattice.ts';
import type { MeshSpec } from '../types.ts';
import type { UpscaleSettings } from './types.ts';

/** Coordinates that agree to this share of the domain are one wall. */
const SAME_WALL = 1e-7;
/** Nodes lie on a lattice if it has at most this many bricks for each cell. */
const SPARSEST_LATTICE = 8;
/** Any other mesh is sampled on this many bricks for each cell. */
const BRICKS_PER_CELL = 2;

/** How the cell problems are meshed. */
export interface Bricks {
  readonly cut: Cut;
  /** Whether every cell of the cell problems lies within one cell of the scene. */
  readonly exact: boolean;
  /** The bricks that fill the blocks between these walls. */
  within(walls: Ticks): Ticks;
}

/** Follows the lines of a Cartesian mesh, so that no rock is lost or moved. */
export function bricksFor(
  spec: MeshSpec,
  mesh: Mesh,
  blocks: Ticks,
  { refine = 0, simplices }: UpscaleSettings,
): Bricks {
  const { axes, bounds, cellCount, dimension } = mesh;
  const lengths = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  const slacks = lengths.map((length) => SAME_WALL * length);
  const own = axes.map((axis, k) => nodeLevels(mesh, axis, slacks[k]));
  const size = own.reduce((product, { length }) => product * (length - 1), 1);
  const onLattice = size <= SPARSEST_LATTICE * cellCount;
  const cartesian = onLattice && mesh.cells.shapes.every(isBox);
  const grid = onLattice && 'grid' in spec && !spec.refine && !spec.refineNear ? spec : undefined;

  const box = dimension === 2 ? 'quadrilateral' : 'hexahedron';
  const plain = dimension === 2 ? 'triangle' : 'hexahedron';
  const isOwnCut = !cartesian && grid?.grid.length === dimension;
  let cut: Cut = isOwnCut ? { cell: grid.cell ?? plain, diagonal: grid.diagonal } : { cell: box };
  if (simplices && dimension === 3) cut = 'five-tetrahedra';
  else if (simplices && !isOwnCut) cut = { cell: 'triangle' };
  const isEven = cut === 'five-tetrahedra';
  const aligned = blocks.every((walls, k) =>
    walls.every((wall) => own[k].some((level) => Math.abs(level - wall) <= slacks[k])),
  );

  const spacings = meanExtents(mesh);
  const shrink =
    (meanVolume(mesh) / BRICKS_PER_CELL / spacings.reduce((a, b) => a * b)) ** (1 / dimension);
  function between(low: number, high: number, k: number): number[] {
    const inner = (level: number): boolean => level > low + slacks[k] && level < high - slacks[k];
    const walls = onLattice
      ? [low, ...own[k].filter(inner), high]
      : evenTicks(low, high, Math.max(2, Math.round((high - low) / (shrink * spacings[k]))));
    const isOdd = walls.length % 2 === 0;
    return subdivide(walls, 2 ** Math.max(refine, isEven && isOdd ? 1 : 0));
  }
  return {
    cut,
    exact: cartesian || (isOwnCut && aligned && !isEven),
    within: (walls) =>
      walls.map((line, k) => [
        line[0],
        ...line.slice(1).flatMap((high, i) => between(line[i], high, k).slice(1)),
      ]),
  };
}

export function subdivide(walls: readonly number[], parts: number): number[] {
  return [
    walls[0],
    ...walls.slice(1).flatMap((high, k) => evenTicks(walls[k], high, parts).slice(1)),
  ];
}

function isBox(shape: number): boolean {
  return shape === QUADRILATERAL || shape === HEXAHEDRON;
}

function nodeLevels({ coordinates, nodeCount }: Mesh, axis: number, slack: number): number[] {
  const levels: number[] = [];
  for (const level of new Float64Array(nodeCount).map((_, n) => coordinates[3 * n + axis]).sort()) {
    if (levels.length === 0 || level > levels[levels.length - 1] + slack) levels.push(level);
  }
  return levels;
}

function meanVolume({ cellVolumes, cellCount }: Mesh): number {
  return cellVolumes.reduce((sum, volume) => sum + volume) / cellCount;
}

/** Of the cells along each axis, so that bricks take their proportions. */
function meanExtents({ axes, cells, cellCount, coordinates }: Mesh): number[] {
  return axes.map((axis) => {
    let sum = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++) {
        low = Math.min(low, coordinates[3 * cells.nodes[k] + axis]);
        high = Math.max(high, coordinates[3 * cells.nodes[k] + axis]);
      }
      sum += high - low;
    }
    return sum / cellCount;
  });
}
