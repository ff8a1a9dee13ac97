import { faceNodes } from '../../../mesh/faces.ts';
import type {
  MacroField,
  SkeletonOutline,
  SkeletonValues,
  SolutionSkeleton,
} from '../../../problem/skeleton.ts';
import { evenPieces } from './pieces.ts';
import type { MacroFace, MultiscaleSolution, Partition, Pieces, Skeleton } from './types.ts';

/**
 * What a solution tells a viewer. `draw` gives a field of one macro cell at the corners of its
 * sub-mesh's cells. Values on pieces are in the order of the faces: see `outline.pieceStart`.
 */
export function solutionSkeleton(
  solution: MultiscaleSolution,
  draw: (macro: number, field: Float64Array) => Omit<MacroField, 'mesh'>,
  values: readonly SkeletonValues[] = [],
): SolutionSkeleton {
  const { skeleton } = solution;
  return {
    outline: outlineOf(skeleton),
    values,
    basisFunction: (unknown) =>
      solution.basisFunction(unknown).map(({ macro, field }) => ({
        mesh: skeleton.local(macro).sub.mesh,
        ...draw(macro, field),
      })),
  };
}

const outlines = new WeakMap<Skeleton, SkeletonOutline>();

/** The same object at each call. */
export function outlineOf(skeleton: Skeleton): SkeletonOutline {
  let outline = outlines.get(skeleton);
  if (!outline) outlines.set(skeleton, (outline = buildOutline(skeleton)));
  return outline;
}

function buildOutline({ partition, bases, faceStart }: Skeleton): SkeletonOutline {
  const [pieceStart, facetStart, cornerStart, unknownStart] = [[0], [0], [0], [0]];
  const [corners, unknowns]: number[][] = [[], []];
  partition.faces.forEach((face, index) => {
    const basis = bases[index];
    const pieces = basis?.pieces ?? evenPieces(partition, face, 1);
    facetsByPiece(partition, face, pieces).forEach((facets, piece) => {
      for (const facet of facets) cornerStart.push(corners.push(...facet) / 3);
      facetStart.push(cornerStart.length - 1);
      const own = basis && !basis.prescribed ? basis.active(piece) : [];
      unknownStart.push(unknowns.push(...own.map((i) => faceStart[index] + i)));
    });
    pieceStart.push(facetStart.length - 1);
  });
  return {
    macroCount: partition.cells.length,
    macroOf: partition.macroOf,
    faceCells: Int32Array.from(partition.faces.flatMap(({ first, second }) => [first, second])),
    pieceStart: Int32Array.from(pieceStart),
    facetStart: Int32Array.from(facetStart),
    cornerStart: Int32Array.from(cornerStart),
    corners: Float64Array.from(corners),
    unknownStart: Int32Array.from(unknownStart),
    unknowns: Int32Array.from(unknowns),
  };
}

/** For each piece its facets, and for each of those x, y, z of its corners. */
function facetsByPiece({ mesh }: Partition, face: MacroFace, pieces: Pieces): number[][][] {
  const facets = Array.from({ length: pieces.count }, (): number[][] => []);
  const nodes = new Int32Array(4);
  face.microFaces.forEach((micro, k) => {
    const points = Array.from(nodes.subarray(0, faceNodes(mesh, micro, nodes)), (node) =>
      Array.from(mesh.coordinates.subarray(3 * node, 3 * node + 3)),
    );
    if (face.signs[k] < 0) points.reverse();
    if ('pieceOf' in pieces) facets[pieces.pieceOf[k]].push(points.flat());
    if (!('breaks' in pieces && 'arc' in face.chart)) return;
    const [from, to] = face.chart.arc.subarray(k);
    const [tail, head] = points;
    facets.forEach((list, piece) => {
      const ends = [Math.max(from, pieces.breaks[piece]), Math.min(to, pieces.breaks[piece + 1])];
      const shares = ends.map((s) => (s - from) / (to - from));
      if (shares[1] - shares[0] < 1e-7) return;
      list.push(shares.flatMap((share) => tail.map((x, i) => x + share * (head[i] - x))));
    });
  });
  return facets;
}
