import { type Point, turn } from '../mesh/drawn/planar-graph.ts';
import { centroidOf } from '../mesh/drawn/quality.ts';
import { toPlane } from '../mesh/sheets/polygon.ts';
import type { Mesh, SheetInfo } from '../mesh/types.ts';
import { byAxis } from '../mesh/vectors.ts';

export interface CellPressures {
  readonly mesh: Mesh;
  readonly pressure: Float64Array;
}

/**
 * The relative L2 distance of a pressure from that on a finer mesh of the same fractures (Pichot, Erhel
 * and de Dreuzy, equation 5.1). A fine cell is compared with the coarse one that holds its centroid or,
 * where the two staircases differ, with the nearest. A fracture that either mesh lacks is passed over.
 */
export function sheetDistance(coarse: CellPressures, fine: CellPressures): number {
  const { regions, cellCentroids, cellVolumes } = fine.mesh;
  let [error, size] = [0, 0];
  coarse.mesh.sheets?.list.forEach((sheet, k) => {
    const cells = coarse.mesh.regions[k].members;
    if (cells.length === 0) return;
    const cellAt = locator(coarse.mesh, sheet, cells);
    for (const cell of regions[k].members) {
      const host = cellAt(
        toPlane(
          sheet,
          byAxis((i) => cellCentroids[3 * cell + i]),
        ),
      );
      error += cellVolumes[cell] * (coarse.pressure[host] - fine.pressure[cell]) ** 2;
      size += cellVolumes[cell] * fine.pressure[cell] ** 2;
    }
  });
  return Math.sqrt(error / size);
}

/** The corners of a triangle in the plane of its sheet. */
export function flatCorners({ cells, coordinates }: Mesh, sheet: SheetInfo, cell: number): Point[] {
  return [0, 1, 2].map((k) =>
    toPlane(
      sheet,
      byAxis((i) => coordinates[3 * cells.nodes[3 * cell + k] + i]),
    ),
  );
}

function locator(mesh: Mesh, sheet: SheetInfo, cells: Int32Array): (point: Point) => number {
  const binOf = ([x, y]: Point): number =>
    Math.floor(x / sheet.cellSize) + 2 ** 26 * Math.floor(y / sheet.cellSize);
  const triangles = Array.from(cells, (cell) => {
    const corners = flatCorners(mesh, sheet, cell);
    return { cell, corners, centre: centroidOf(corners) };
  });
  const bins = new Map<number, typeof triangles>();
  for (const triangle of triangles) {
    const bin = binOf(triangle.centre);
    bins.set(bin, [...(bins.get(bin) ?? []), triangle]);
  }
  const around = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => i + 2 ** 26 * j));
  return (point) => {
    const near: typeof triangles = [];
    for (const step of around) near.push(...(bins.get(binOf(point) + step) ?? []));
    const gap = ({ centre }: (typeof near)[number]): number =>
      Math.hypot(centre[0] - point[0], centre[1] - point[1]);
    const host =
      near.find(
        ({ corners: [a, b, c] }) =>
          turn(a, b, point) >= 0 && turn(b, c, point) >= 0 && turn(c, a, point) >= 0,
      ) ?? (near.length > 0 ? near : triangles).reduce((a, b) => (gap(b) < gap(a) ? b : a));
    return host.cell;
  };
}
