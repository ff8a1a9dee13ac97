import { firstCell } from '../faces.ts';
import { faceCentre } from '../geometry.ts';
import { locatorOf } from '../locate.ts';
import { CellMap } from '../mapping.ts';
import { faceGap, invertMap } from '../reference-cell.ts';
import type { Mesh } from '../types.ts';

/** A mesh whose cells lie within those of another. */
export interface Refinement {
  readonly mesh: Mesh;
  readonly parents: Int32Array;
}

/** The coarse cell that holds each fine one, found from their geometry alone. */
export function parentCells(coarse: Mesh, { cellCount, cellCentroids }: Mesh): Int32Array {
  const locator = locatorOf(coarse);
  return new Int32Array(cellCount).map((_, cell) =>
    locator.find(cellCentroids.subarray(3 * cell, 3 * cell + 3)),
  );
}

/** For faces that lie on faces of the coarse mesh, those faces. */
export function parentFaces(
  coarse: Mesh,
  { mesh, parents }: Refinement,
  faces: Int32Array,
): Int32Array {
  const map = new CellMap(coarse);
  const [point, local] = [new Float64Array(3), new Float64Array(3)];
  return faces.map((face) => {
    const parent = parents[firstCell(mesh, face)];
    faceCentre(mesh, face, point);
    map.moveTo(parent);
    invertMap(map, point, local);
    const first = coarse.cellStart[parent];
    let nearest = 0;
    for (let k = 1; first + k < coarse.cellStart[parent + 1]; k++) {
      if (faceGap(map.shape, k, local) < faceGap(map.shape, nearest, local)) nearest = k;
    }
    return coarse.cellFaces[first + nearest];
  });
}
