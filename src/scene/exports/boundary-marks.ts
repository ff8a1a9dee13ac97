import { faceNodes } from '../../mesh/faces.ts';
import { QUADRILATERAL, SEGMENT, TRIANGLE } from '../../mesh/shapes.ts';
import type { Marks } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';

const FACE_SHAPES = new Map([
  [2, SEGMENT],
  [3, TRIANGLE],
  [4, QUADRILATERAL],
]);

/** The mesh's own marks, and a group of face elements for each other boundary with a name. */
export function boundaryMarks({ mesh, namedBoundaries }: Problem): Marks {
  const own = mesh.marks;
  const shapes = [...(own?.elements.shapes ?? [])];
  const nodeStart = [...(own?.elements.nodeStart ?? [0])];
  const nodes = [...(own?.elements.nodes ?? [])];
  const keyOf = (corners: number[]): string => corners.toSorted((a, b) => a - b).join();
  const elementOf = new Map(
    shapes.map((_, k) => [keyOf(nodes.slice(nodeStart[k], nodeStart[k + 1])), k]),
  );

  const scratch = new Int32Array(4);
  const elementAt = (face: number): number => {
    const corners = [...scratch.subarray(0, faceNodes(mesh, face, scratch))];
    const key = keyOf(corners);
    const element = elementOf.get(key) ?? shapes.length;
    if (element === shapes.length) {
      elementOf.set(key, element);
      shapes.push(FACE_SHAPES.get(corners.length) ?? SEGMENT);
      nodeStart.push(nodes.push(...corners));
    }
    return element;
  };
  const known = new Set(own?.groups.flatMap(({ name, aliases = [] }) => [name, ...aliases]));
  const added = namedBoundaries
    .filter(({ name }) => name !== 'all' && !known.has(name))
    .map(({ name, members }) => ({ name, members: members.map(elementAt) }));
  return {
    elements: {
      shapes: Uint8Array.from(shapes),
      nodeStart: Int32Array.from(nodeStart),
      nodes: Int32Array.from(nodes),
    },
    groups: [...(own?.groups ?? []), ...added],
  };
}
