import { checkCellCount } from '../../core/limits.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { faceCentre, measureCells } from '../../mesh/geometry.ts';
import { type GridOptions, gridSource } from '../../mesh/grid.ts';
import { TETRAHEDRON } from '../../mesh/shapes.ts';
import type { Mesh, MeshSource, Vector3 } from '../../mesh/types.ts';

/** Where the walls between bricks stand along each of two or three axes, in rising order. */
export type Ticks = readonly (readonly number[])[];

/** How a brick is cut into cells. Five tetrahedra need an even number of bricks along each axis. */
export type Cut = Pick<GridOptions, 'cell' | 'diagonal'> | 'five-tetrahedra';

/** The nodes or the faces of a box whose opposite sides are one. */
export interface Torus {
  readonly size: number;
  /** Which of the `size` places each node or face is. */
  readonly places: Int32Array;
}

/** A box of bricks that repeats in every direction. It spans the first two or three axes. */
export interface Lattice {
  readonly mesh: Mesh;
  readonly nodes: Torus;
  readonly faces: Torus;
}

/** Corners of a hexahedron: four tetrahedra round a fifth, and then their mirror image. */
// prettier-ignore
const FIVE_TETRAHEDRA = [
  [0, 1, 3, 4, 2, 1, 3, 6, 5, 1, 4, 6, 7, 3, 4, 6, 1, 3, 4, 6],
  [1, 0, 2, 5, 3, 0, 2, 7, 4, 0, 5, 7, 6, 2, 5, 7, 0, 2, 5, 7],
];
/** On unit bricks, every node and face centre is a whole number of these steps from the origin. */
const STEPS = 12;

/** Makes lattices. Those with the same numbers of bricks share everything but their geometry. */
export class LatticeMaker {
  private readonly cut: Cut;
  private readonly known = new Map<string, Lattice>();

  constructor(cut: Cut) {
    this.cut = cut;
  }

  on(ticks: Ticks): Lattice {
    const counts = ticks.map(({ length }) => length - 1);
    const unit = this.known.get(counts.join()) ?? unitLattice(counts, this.cut);
    this.known.set(counts.join(), unit);
    const coordinates = unit.mesh.coordinates.map((index, k) => {
      if (k % 3 >= ticks.length) return 0;
      const line = ticks[k % 3];
      return (line[Math.floor(index)] + line[Math.ceil(index)]) / 2;
    });
    const [min, max] = [0, -1].map((end): Vector3 => {
      const [x, y, z] = [0, 1, 2].map((axis) => ticks.at(axis)?.at(end) ?? 0);
      return [x, y, z];
    });
    const geometry = measureCells({ coordinates, cells: unit.mesh.cells });
    return { ...unit, mesh: { ...unit.mesh, ...geometry, coordinates, bounds: { min, max } } };
  }
}

/** `count` equal bricks. */
export function evenTicks(low: number, high: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, k) =>
    k === count ? high : low + ((high - low) * k) / count,
  );
}

function unitLattice(counts: readonly number[], cut: Cut): Lattice {
  const mesh = buildMesh(
    cut === 'five-tetrahedra'
      ? fiveTetrahedra(counts)
      : gridSource({ ...cut, grid: counts, size: counts }),
  );
  // The generator's quotients may miss a whole number by a rounding.
  mesh.coordinates.forEach((index, k, all) => (all[k] = Math.round(2 * index) / 2));
  return {
    mesh,
    nodes: wrap(counts, mesh.nodeCount, (node, out) => {
      for (let i = 0; i < 3; i++) out[i] = mesh.coordinates[3 * node + i];
    }),
    faces: wrap(counts, mesh.faceCount, (face, out) => faceCentre(mesh, face, out)),
  };
}

function fiveTetrahedra(counts: readonly number[]): MeshSource {
  if (counts.some((count) => count % 2 === 1)) {
    throw new Error('Five tetrahedra are periodic only on even numbers of bricks.');
  }
  const [nx, ny, nz] = counts;
  checkCellCount(5 * nx * ny * nz);
  const { coordinates, cells } = gridSource({ cell: 'hexahedron', grid: counts, size: counts });
  const nodes = new Int32Array(20 * nx * ny * nz).map((_, k) => {
    const brick = Math.floor(k / 20);
    const parity = (brick % nx) + (Math.floor(brick / nx) % ny) + Math.floor(brick / (nx * ny));
    return cells.nodes[8 * brick + FIVE_TETRAHEDRA[parity % 2][k % 20]];
  });
  return { coordinates, cells: uniformElements(TETRAHEDRON, nodes) };
}

/** Goes by position, since across two bricks different faces have the same nodes. */
function wrap(
  counts: readonly number[],
  itemCount: number,
  locate: (item: number, out: Float64Array) => void,
): Torus {
  const point = new Float64Array(3);
  const onSeams = new Map<number, number>();
  let size = 0;
  const places = new Int32Array(itemCount).map((_, item) => {
    locate(item, point);
    let key = 0;
    let onSeam = false;
    for (let axis = 0; axis < counts.length; axis++) {
      const steps = Math.round(STEPS * point[axis]) % (STEPS * counts[axis]);
      key = STEPS * counts[axis] * key + steps;
      onSeam ||= steps === 0;
    }
    if (!onSeam) return size++;
    const place = onSeams.get(key) ?? size++;
    onSeams.set(key, place);
    return place;
  });
  return { size, places };
}
