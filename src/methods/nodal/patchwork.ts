// Where a nodal solution lives: on the scene's mesh, on each macro cell, or on a coarse mesh.
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { SpacePoint } from '../mhm/engine/space-point.ts';
import type { Skeleton } from '../mhm/engine/types.ts';
import { MediumSpace } from './space.ts';

/** The most entries that the cell matrices of one region may have together. */
const MAX_ENTRIES = 6e7;
const MAX_DRAWN_DEGREE = 8;
/** A point moves so far towards the centre of its cell, to be found on that cell's side of a face. */
const INWARDS = 1e-11;

/** One continuous space, and where it lies in the scene's mesh. */
export interface Region {
  readonly space: MediumSpace;
  /** The scene's cell for each part of the space's cells. */
  readonly parents: Int32Array;
  /** For each boundary face its place among the scene's, or -1 if it lies inside the domain. */
  readonly rims: Int32Array;
}

/** Regions that cover the scene's mesh. */
export interface Patchwork {
  readonly mesh: Mesh;
  readonly regions: readonly Region[];
  /** The degree that draws a field well in one of the scene's cells. */
  readonly degree: number;
  regionOf(cell: number): number;
  /** The functions of that region, at a reference point of the scene's cell. */
  at(cell: number, local: ArrayLike<number>): SpacePoint;
}

/** A field on a patchwork: the values at the nodes of each region. */
export interface NodalField {
  readonly patchwork: Patchwork;
  readonly values: readonly Float64Array[];
}

export function wholeMesh(mesh: Mesh, degree: number, components: number): Patchwork {
  const space = checkedSpace(mesh, degree, components);
  const [parents, rims] = [mesh.cellCount, mesh.boundaryFaces.length].map(allIndices);
  return {
    mesh,
    degree,
    regions: [{ space, parents, rims }],
    regionOf: () => 0,
    at: (cell, local) => space.at(cell, local),
  };
}

/** A region for each macro cell, of its own degree. */
export function macroCells(
  skeleton: Skeleton,
  degrees: readonly number[],
  components: number,
): Patchwork {
  const { mesh, macroOf } = skeleton.partition;
  const boundaryPlace = new Int32Array(mesh.faceCount).fill(-1);
  mesh.boundaryFaces.forEach((face, k) => (boundaryPlace[face] = k));
  const placeInMacro = new Int32Array(mesh.cellCount);
  const regions = degrees.map((degree, macro): Region => {
    const { mesh: sub, parents, rimFaces } = skeleton.local(macro).sub;
    parents.forEach((parent, cell) => (placeInMacro[parent] = cell));
    const rims = rimFaces.map((face) => boundaryPlace[face]);
    return { space: checkedSpace(sub, degree, components), parents, rims };
  });
  const { level } = skeleton.local(0).sub;
  const map = new CellMap(mesh);
  const [position, inner] = [new Float64Array(3), new Float64Array(3)];
  const lowest = degrees.reduce((least, degree) => Math.min(least, degree));
  return {
    mesh,
    regions,
    degree: Math.min(lowest << level, MAX_DRAWN_DEGREE),
    regionOf: (cell) => macroOf[cell],
    at(cell, local) {
      const { space } = regions[macroOf[cell]];
      if (level === 0) return space.at(placeInMacro[cell], local);
      map.moveTo(cell);
      map.position(local[0], local[1], local[2], position);
      for (let i = 0; i < 3; i++) {
        position[i] += INWARDS * (mesh.cellCentroids[3 * cell + i] - position[i]);
      }
      return space.at(Math.max(0, locatorOf(space.mesh).find(position, inner)), inner);
    },
  };
}

/** Refuses a space whose matrix could not be assembled in a browser tab. */
export function checkedSpace(
  mesh: Mesh,
  degree: number,
  components: number,
  level = 0,
): MediumSpace {
  const space = new MediumSpace(mesh, degree, components, level);
  if (mesh.cellCount * (components * space.width) ** 2 <= MAX_ENTRIES) return space;
  throw new InputError(
    `degree ${degree} on ${formatCount(mesh.cellCount)} cells in one piece needs too much memory. ` +
      'Use a lower degree, a coarser mesh, or more macro cells.',
  );
}

/** The scene's cell at a point of one of the region's boundary faces. */
export function parentAt(mesh: Mesh, { space, parents }: Region, point: SpacePoint): number {
  const own = parents[point.cell * space.partsPerCell];
  if (space.level === 0) return own;
  const found = locatorOf(mesh).find(point.position);
  return found < 0 ? own : found;
}

/** The nearest of the scene's boundary faces to each of another mesh's. */
export function nearestRims(scene: Mesh, other: Mesh): Int32Array {
  const centres = Array.from(scene.boundaryFaces, (face) => {
    const centre = new Float64Array(3);
    faceCentre(scene, face, centre);
    return centre;
  });
  const here = new Float64Array(3);
  return other.boundaryFaces.map((face) => {
    faceCentre(other, face, here);
    let [nearest, least] = [0, Infinity];
    centres.forEach((there, k) => {
      const gap = (here[0] - there[0]) ** 2 + (here[1] - there[1]) ** 2 + (here[2] - there[2]) ** 2;
      if (gap < least) [nearest, least] = [k, gap];
    });
    return nearest;
  });
}
