import type { Mesh } from '../../mesh/types.ts';
import type { SkeletonOutline, SkeletonValues, SolutionSkeleton } from '../../problem/skeleton.ts';

/** x, y, z of each point in turn. */
export type Line = readonly number[];

export interface PiecePicture {
  readonly face: number;
  /** In the plane the piece itself, as one line; in a solid its rim. */
  readonly lines: readonly Line[];
  /** A point on it, near its middle. */
  readonly centre: readonly number[];
  readonly unknownCount: number;
}

/** A skeleton as lines. */
export interface SkeletonPicture extends Pick<SkeletonOutline, 'faceCells' | 'pieceStart'> {
  readonly macroCount: number;
  readonly pieces: readonly PiecePicture[];
  /** In a solid, the rims of the macro faces. */
  readonly rims: readonly Line[];
  readonly values: readonly SkeletonValues[];
  /** The most facets on a face with unknowns, along each direction: more pieces would add nothing. */
  readonly finestPieces: number;
}

export function skeletonPicture({ outline, values }: SolutionSkeleton): SkeletonPicture {
  const { macroCount, faceCells, pieceStart, unknownStart, cornerStart } = outline;
  const isSolid = cornerStart[1] > 2;
  const pieces: PiecePicture[] = [];
  const rims: Line[] = [];
  let mostFacets = 1;
  for (let face = 0; face + 1 < pieceStart.length; face++) {
    const [first, end] = pieceStart.subarray(face);
    const all: Line[] = [];
    for (let piece = first; piece < end; piece++) {
      const facets = facetsOf(outline, piece);
      for (const facet of facets) all.push(facet);
      pieces.push({
        face,
        lines: isSolid ? rimOf(facets) : [joined(facets)],
        centre: centreOf(facets),
        unknownCount: unknownStart[piece + 1] - unknownStart[piece],
      });
    }
    if (isSolid) for (const edge of rimOf(all)) rims.push(edge);
    if (unknownStart[end] > unknownStart[first]) mostFacets = Math.max(mostFacets, all.length);
  }
  const finestPieces = isSolid ? Math.ceil(Math.sqrt(mostFacets)) : mostFacets;
  return { macroCount, faceCells, pieceStart, pieces, rims, values, finestPieces };
}

function facetsOf({ facetStart, cornerStart, corners }: SkeletonOutline, piece: number): Line[] {
  const facets: Line[] = [];
  for (let k = facetStart[piece]; k < facetStart[piece + 1]; k++) {
    facets.push([...corners.subarray(3 * cornerStart[k], 3 * cornerStart[k + 1])]);
  }
  return facets;
}

function joined(segments: readonly Line[]): Line {
  return segments.flatMap((segment, k) => (k === 0 ? segment : segment.slice(3)));
}

/** The edges that only one of the polygons has. */
function rimOf(polygons: readonly Line[]): Line[] {
  const edges = new Map<string, Line>();
  for (const polygon of polygons) {
    for (let k = 0; k < polygon.length; k += 3) {
      const ends = [k, (k + 3) % polygon.length].map((at) => polygon.slice(at, at + 3));
      const key = ends.map(String).sort().join();
      if (!edges.delete(key)) edges.set(key, ends.flat());
    }
  }
  return [...edges.values()];
}

export function meanPoint(line: Line): number[] {
  const mean = [0, 0, 0];
  line.forEach((x, k) => (mean[k % 3] += (3 * x) / line.length));
  return mean;
}

export function distance(a: Line, b: Line): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** The index of the least. */
export function nearest<T>(items: readonly T[], distanceTo: (item: T) => number): number {
  let [best, least] = [-1, Infinity];
  items.forEach((item, index) => {
    const own = distanceTo(item);
    if (own < least) [best, least] = [index, own];
  });
  return best;
}

function centreOf(facets: readonly Line[]): number[] {
  const centres = facets.map(meanPoint);
  const mean = meanPoint(centres.flat());
  return centres[nearest(centres, (centre) => distance(centre, mean))] ?? mean;
}

/** To the nearest point of a line. */
export function distanceToLine(point: Line, line: Line): number {
  let least = Infinity;
  for (let k = 3; k < line.length; k += 3) {
    const from = line.slice(k - 3, k);
    const along = from.map((x, i) => line[k + i] - x);
    const reach = along.reduce((sum, x, i) => sum + x * (point[i] - from[i]), 0);
    const share = Math.min(1, Math.max(0, reach / Math.hypot(...along) ** 2 || 0));
    const foot = from.map((x, i) => x + share * along[i]);
    least = Math.min(least, distance(point, foot));
  }
  return least;
}

export function reversed(line: Line): Line {
  return line.map((_, k) => line[line.length - 3 - k + 2 * (k % 3)]);
}

const knownLoops = new WeakMap<SkeletonPicture, Line[][]>();

/** In the plane, the closed loops round each macro cell. */
export function macroLoops(picture: SkeletonPicture): Line[][] {
  const loops = knownLoops.get(picture) ?? chainSides(picture);
  knownLoops.set(picture, loops);
  return loops;
}

function chainSides({ macroCount, faceCells, pieces }: SkeletonPicture): Line[][] {
  const sides = Array.from({ length: macroCount }, (): Line[] => []);
  for (const { face, lines } of pieces) {
    if (lines[0].length === 0) continue;
    sides[faceCells[2 * face]].push(lines[0]);
    sides[faceCells[2 * face + 1]]?.push(reversed(lines[0]));
  }
  return sides.map((left) => {
    const loops: number[][] = [];
    while (left.length > 0) {
      const loop = [...left.splice(0, 1)[0]];
      for (;;) {
        const end = loop.slice(-3);
        const next = nearest(left, (line) => distance(line, end));
        if (next < 0 || distance(loop, end) <= distance(left[next], end)) break;
        loop.push(...left.splice(next, 1)[0].slice(3));
      }
      loops.push(loop);
    }
    return loops;
  });
}

/** Of those that have unknowns; -1 if none has. */
export function nearestPiece({ pieces, rims }: SkeletonPicture, point: Line): number {
  return nearest(pieces, ({ lines, centre, unknownCount }) => {
    if (unknownCount === 0) return Infinity;
    return rims.length > 0 ? distance(point, centre) : distanceToLine(point, lines[0]);
  });
}

/** The skeleton on a deformed shape. Where macro cells part, a face goes with its first. */
export function displaced(
  picture: SkeletonPicture,
  { axes, bounds }: Pick<Mesh, 'axes' | 'bounds'>,
  shiftAt: (point: Line) => Line,
): SkeletonPicture {
  const middle = meanPoint([...bounds.min, ...bounds.max]);
  const move = (line: Line): Line =>
    line.flatMap((_, at) => {
      if (at % 3) return [];
      const point = line.slice(at, at + 3);
      const sense = at === 0 ? 1 : -1;
      const along = point.map((x, i) => line[at + 3 * sense + i] - x);
      // The first macro cell lies on the left of a plane line.
      const aside = axes.length === 2 ? [0, 0, 0] : point.map((x, i) => middle[i] - x);
      if (axes.length === 2) {
        [aside[axes[0]], aside[axes[1]]] = [-sense * along[axes[1]], sense * along[axes[0]]];
      }
      const shift = shiftAt(point.map((x, i) => x + 1e-3 * along[i] + 1e-4 * aside[i]));
      return point.map((x, i) => x + shift[i]);
    });
  return {
    ...picture,
    pieces: picture.pieces.map((piece) => ({ ...piece, lines: piece.lines.map(move) })),
    rims: picture.rims.map(move),
  };
}

/** x, y, z of a point that is given along the mesh's axes. */
export function pointInSpace({ axes, bounds }: Pick<Mesh, 'axes' | 'bounds'>, at: Line): Line {
  return bounds.min.map((low, axis) => at[axes.indexOf(axis)] ?? low);
}
