import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { type Refinement } from '../../mesh/refine/parents.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { evenPieces } from '../../methods/mhm/engine/pieces.ts';
import { type Layout, partitionOf, type Spaces } from '../../methods/stokes/mhm/layout.ts';
import { onSimplices, subdivide } from '../../methods/stokes/subdivision.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';

/** C_3 on a right isosceles triangle, with h its diameter. */
export const SHARP_CUBIC = 0.00335;

/** Each triangle in s² similar ones. */
function cutTriangles(mesh: Mesh, s: number): Refinement {
  const numbers = new Map<string, number>();
  const [coordinates, nodes]: number[][] = [[], []];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const corners = Array.from(mesh.cells.nodes.subarray(3 * cell, 3 * cell + 3));
    const add = (i: number, j: number): void => {
      const shares = [s - i - j, i, j];
      const key = String(
        corners.flatMap((corner, k) => (shares[k] ? `${corner}:${shares[k]}` : [])).sort(),
      );
      if (!numbers.has(key)) {
        numbers.set(key, numbers.size);
        for (let axis = 0; axis < 3; axis++) {
          coordinates.push(
            corners.reduce(
              (sum, corner, k) => sum + shares[k] * mesh.coordinates[3 * corner + axis],
              0,
            ) / s,
          );
        }
      }
      nodes.push(numbers.get(key) ?? 0);
    };
    for (let j = 0; j < s; j++) {
      for (let i = 0; i + j < s; i++) {
        for (const [di, dj] of [
          [0, 0],
          [1, 0],
          [0, 1],
        ])
          add(i + di, j + dj);
        if (i + j + 1 < s)
          for (const [di, dj] of [
            [1, 0],
            [1, 1],
            [0, 1],
          ])
            add(i + di, j + dj);
      }
    }
  }
  return {
    mesh: buildMesh({
      coordinates: Float64Array.from(coordinates),
      cells: uniformElements(TRIANGLE, Int32Array.from(nodes)),
    }),
    parents: Int32Array.from({ length: s * s * mesh.cellCount }, (_, child) =>
      Math.floor(child / (s * s)),
    ),
  };
}

/** The papers' layout: each of the scene's triangles is a macro cell, cut into s² for its sub-mesh. */
export function triangleLayout(
  scene: PhysicsProblem,
  s: number,
  pieces: number,
  spaces: Spaces,
): Layout {
  const subdivision = subdivide(onSimplices(scene), cutTriangles(scene.mesh, s));
  const partition = partitionOf(subdivision, subdivision.parents, spaces);
  return {
    subdivision,
    partition,
    pieces: partition.faces.map((face) => evenPieces(partition, face, pieces)),
  };
}
