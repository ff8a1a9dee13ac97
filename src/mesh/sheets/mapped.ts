import { InputError } from '../../core/errors.ts';
import { checkCellCount } from '../../core/limits.ts';
import { turn } from '../drawn/planar-graph.ts';
import type { MeshSource } from '../types.ts';
import { along, length, minus } from '../vectors.ts';
import { PointTable } from './arrangement.ts';
import { SheetCollector } from './collector.ts';
import type { Layout, SheetWork } from './layout.ts';
import { cornersOf, sidesOf } from './polygon.ts';

/**
 * Cuts each sheet, a convex quadrilateral, into n × n boxes, and each box in two along the diagonal
 * that starts nearest to the first corner. Sheets may meet along whole sides only.
 */
export async function meshMapped(layout: Layout, n: number, work: SheetWork): Promise<MeshSource> {
  const { sheets, intersections, tolerance } = layout;
  checkCellCount(2 * n * n * sheets.length);
  for (const { sheets: pair, ends } of intersections) {
    const isSide = (sheet: number): boolean =>
      sidesOf(cornersOf(sheets[sheet])).some((side) =>
        ends.every((end) => side.some((corner) => length(minus(corner, end)) <= 4 * tolerance)),
      );
    if (pair.every(isSide)) continue;
    throw new InputError(
      `"${sheets[pair[0]].name}" and "${sheets[pair[1]].name}" meet other than along a whole side ` +
        'of both. Give "cellSize" in place of "divisions".',
    );
  }

  const collector = new SheetCollector(layout);
  const rim = new PointTable(4 * tolerance);
  const rimNodes: number[] = [];
  await collector.each(work, (sheet) => {
    const { name, outline } = sheet;
    const convex = sidesOf(sidesOf(outline)).every(([[a, b], [, c]]) => turn(a, b, c) > 0);
    if (outline.length !== 4 || !convex || sheet.covers) {
      throw new InputError(
        `"${name}" is no convex quadrilateral. Give "cellSize" in place of "divisions".`,
      );
    }
    const [a, b, c, d] = cornersOf(sheet);
    const nodes = Array.from({ length: (n + 1) ** 2 }, (_, k) => {
      const [i, j] = [k % (n + 1), Math.floor(k / (n + 1))];
      const low = along(a, minus(b, a), i / n);
      const point = along(low, minus(along(d, minus(c, d), i / n), low), j / n);
      if (i % n !== 0 && j % n !== 0) return collector.addNode(point);
      return (rimNodes[rim.find(point)] ??= collector.addNode(point));
    });
    const at = (i: number, j: number): number => nodes[i + (n + 1) * j];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) {
        collector.addTriangle(at(i, j), at(i + 1, j), at(i + 1, j + 1));
        collector.addTriangle(at(i, j), at(i + 1, j + 1), at(i, j + 1));
      }
      collector.mark(at(j, 0), at(j + 1, 0), sheet.sides[0]);
      collector.mark(at(n, j), at(n, j + 1), sheet.sides[1]);
      collector.mark(at(j, n), at(j + 1, n), sheet.sides[2]);
      collector.mark(at(0, j), at(0, j + 1), sheet.sides[3]);
    }
  });
  return collector.finish();
}
