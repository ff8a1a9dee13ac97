import type { Outline } from '../../formats/dataset.ts';
import { boundingBox } from '../../mesh/drawn/planar-graph.ts';
import { triangulate } from '../../mesh/drawn/triangulate.ts';
import type { MeshSource } from '../../mesh/types.ts';

/** Edges along the outline's longer side. */
const EDGES_ACROSS = 60;

export function meshOutline(outline: Outline, notices: string[]): MeshSource {
  const cellSize = boundingBox(outline.points).size / EDGES_ACROSS;
  return triangulate(outline, {
    fill: (zone) =>
      outline.holes.some((seed) => zone.contains(seed))
        ? undefined
        : {
            regions: outline.regions
              .filter(({ at }) => zone.contains(at))
              .slice(-1)
              .map(({ name }) => name),
          },
    cellSize: () => cellSize,
    notices,
  });
}
