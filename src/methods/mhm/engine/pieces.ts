import { faceCentre } from '../../../mesh/geometry.ts';
import { allIndices } from '../../../mesh/subset.ts';
import { dot3 } from './chart.ts';
import type { MacroFace, Partition, Pieces } from './types.ts';

/** In two dimensions: pieces between rising values of s, from 0 to 1. */
export function piecesAt(breaks: ArrayLike<number>): Pieces {
  return { count: breaks.length - 1, breaks: Float64Array.from(breaks) };
}

/** Pieces from a label on each micro face. In two dimensions a new one starts at every change. */
export function piecesByLabel({ chart }: MacroFace, labels: ArrayLike<number>): Pieces {
  if ('arc' in chart) return piecesAt(chart.arc.filter((_, k) => labels[k] !== labels[k - 1]));
  const distinct = [...new Set(Array.from(labels))].sort((a, b) => a - b);
  const numbers = new Map(distinct.map((label, piece) => [label, piece]));
  return {
    count: distinct.length,
    pieceOf: Int32Array.from(labels, (label) => numbers.get(label) ?? 0),
  };
}

/** A piece for each micro face. */
export function finestPieces(face: MacroFace): Pieces {
  return piecesByLabel(face, allIndices(face.microFaces.length));
}

/**
 * `count` pieces along each direction of the face, as even as whole micro faces allow; so fewer
 * where there are few of those. A triangle is cut into count² triangles.
 */
export function evenPieces({ mesh }: Partition, face: MacroFace, count: number): Pieces {
  const { chart, microFaces } = face;
  if (count >= microFaces.length) return finestPieces(face);
  const slot = (share: number): number =>
    Math.max(0, Math.min(Math.floor(share * count + 1e-9), count - 1));
  const centre = new Float64Array(3);
  const labels = Array.from(microFaces, (micro, k) => {
    if ('arc' in chart) return slot((chart.arc[k] + chart.arc[k + 1]) / 2);
    faceCentre(mesh, micro, centre);
    const s = dot3(chart.rows, centre) + chart.rows[3];
    const t = dot3(chart.rows, centre, 4) + chart.rows[7];
    return (slot(t) * count + slot(s)) * count + (chart.triangular ? slot(1 - s - t) : 0);
  });
  return piecesByLabel(face, labels);
}

/** In two dimensions: exactly `count` equal pieces, for sub-meshes finer than the micro cells. */
export function equalPieces(count: number): Pieces {
  return piecesAt(Array.from({ length: count + 1 }, (_, k) => k / count));
}
