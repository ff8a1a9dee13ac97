import { faceNodes } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FaceBasis, MacroFace, Partition } from '../mhm/engine/types.ts';

const MAX_LOCAL_DEGREE = 7;

/**
 * For each macro cell, the least degree k that puts as many nodes strictly inside each piece of its
 * faces as the piece has multipliers in one component. With one micro face to a piece that is
 * l + 2 on edges and l + 3 on triangles: the condition k ≥ l + d of the theory.
 */
export function safeDegrees(
  { mesh, faces, cells }: Partition,
  bases: readonly (FaceBasis | undefined)[],
  refinement: number,
): number[] {
  const needs = faces.map((face, index) => {
    const basis = bases[index];
    let degree = 1;
    for (let piece = 0; basis && piece < basis.pieces.count; piece++) {
      const wanted = Math.ceil(basis.active(piece).length / basis.components);
      const inside = nodesInside(mesh, face, basis, piece);
      while (inside(degree << refinement) < wanted && degree < MAX_LOCAL_DEGREE) degree++;
    }
    return degree;
  });
  return cells.map((cell) => Math.max(1, ...cell.faces.map((face) => needs[face])));
}

/** The count, from the number of steps between nodes along an edge of a micro face. */
function nodesInside(
  mesh: Mesh,
  { chart, microFaces }: MacroFace,
  { pieces }: FaceBasis,
  piece: number,
): (steps: number) => number {
  if ('arc' in chart && 'breaks' in pieces) {
    const { arc } = chart;
    const [from, to] = pieces.breaks.subarray(piece);
    const edges = microFaces.reduce((sum, _, k) => {
      const shared = Math.min(to, arc[k + 1]) - Math.max(from, arc[k]);
      return sum + Math.max(0, shared) / (arc[k + 1] - arc[k]);
    }, 0);
    return (steps) => Math.floor(edges * steps + 1e-6) - 1;
  }
  const own = microFaces.filter((_, k) => 'pieceOf' in pieces && pieces.pieceOf[k] === piece);
  const corners = new Int32Array(4);
  const edges = new Set<number>();
  let [sides, quadrilaterals] = [0, 0];
  for (const face of own) {
    const count = faceNodes(mesh, face, corners);
    sides += count;
    quadrilaterals += count - 3;
    for (let k = 0; k < count; k++) {
      const [a, b] = [corners[k], corners[(k + 1) % count]];
      edges.add(Math.min(a, b) * mesh.nodeCount + Math.max(a, b));
    }
  }
  const innerEdges = sides - edges.size;
  // By Euler's formula for a disc.
  const innerCorners = Math.max(0, innerEdges - own.length + 1);
  return (k) =>
    innerCorners +
    (k - 1) *
      (innerEdges + quadrilaterals * (k - 1) + ((own.length - quadrilaterals) * (k - 2)) / 2);
}
