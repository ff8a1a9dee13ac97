import type { Point } from '../drawn/planar-graph.ts';
import type { MeshSource } from '../types.ts';
import { along, length, minus } from '../vectors.ts';
import { arrange, type Piece } from './arrangement.ts';
import { SheetCollector } from './collector.ts';
import { Drawing, fillSheet } from './fill.ts';
import type { Layout, SheetWork } from './layout.ts';
import { contains, toPlane, toSpace } from './polygon.ts';

/**
 * Triangles that follow every border and intersection exactly. Sheets share their nodes where they
 * meet, and there the edges are as short as the finest of them asks. Region k is sheet k.
 */
export async function meshFitted(layout: Layout, work: SheetWork): Promise<MeshSource> {
  const { vertices, pieces } = await arrange(layout, work.pacer);
  const keyOf = ({ from, to }: Piece): number => from * vertices.length + to;
  const sizes = new Map<number, number>();
  layout.sheets.forEach(({ cellSize }, sheet) => {
    for (const key of pieces[sheet].map(keyOf)) {
      sizes.set(key, Math.min(cellSize, sizes.get(key) ?? Infinity));
    }
  });

  const points = [...vertices];
  const chains = new Map<number, number[]>();
  function chainOf(piece: Piece): number[] {
    let chain = chains.get(keyOf(piece));
    if (chain) return chain;
    const step = minus(points[piece.to], points[piece.from]);
    const count = Math.round(length(step) / (sizes.get(keyOf(piece)) ?? Infinity));
    chain = [piece.from];
    for (let k = 1; k < count; k++)
      chain.push(points.push(along(points[piece.from], step, k / count)) - 1);
    chain.push(piece.to);
    chains.set(keyOf(piece), chain);
    return chain;
  }

  const collector = new SheetCollector(layout);
  const nodes = new Map<number, number>();
  await collector.each(work, (sheet, index) => {
    const drawing = new Drawing((point) => toPlane(sheet, points[point]));
    for (const piece of pieces[index]) {
      const chain = chainOf(piece);
      for (let k = 1; k < chain.length; k++)
        drawing.addSegment(chain[k - 1], chain[k], piece.groups);
    }
    const nodeAt = (at: Point): number => {
      const point = drawing.numbers.get(at);
      if (point === undefined) return collector.addNode(toSpace(sheet, at));
      const node = nodes.get(point) ?? collector.addNode(points[point]);
      nodes.set(point, node);
      return node;
    };
    const edges = fillSheet(
      drawing,
      sheet.cellSize,
      (at) => contains(sheet, at),
      nodeAt,
      collector,
    );
    for (const { from, to, groups } of edges) collector.mark(from, to, groups);
  });
  return collector.finish();
}
