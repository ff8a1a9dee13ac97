import { formatCount } from '../../core/format.ts';
import { distanceToSegment, type Point, pointBetween } from '../drawn/planar-graph.ts';
import type { MeshSource } from '../types.ts';
import { SheetCollector } from './collector.ts';
import { intersectionsBySheet, type Layout, type Sheet, type SheetWork } from './layout.ts';
import { sidesOf, toPlane, toSpace } from './polygon.ts';
import { SquareGrid } from './square-grid.ts';

/**
 * Meshes each sheet alone, on a grid of its own to which its border and its intersections snap
 * (Pichot, Erhel and de Dreuzy, section 2.3). The repairs keep the network's topology: an intersection
 * has at least one edge, each of its edges a square, and the squares of a sheet hang together.
 */
export async function meshStaircases(layout: Layout, work: SheetWork): Promise<MeshSource> {
  const { intersections } = layout;
  const meetings = intersectionsBySheet(layout);
  const traces = intersections.map(({ sheets }) => ({ sheets, chains: [] as Int32Array[] }));
  const lengthened = new Set<number>();
  const collector = new SheetCollector(layout);
  await collector.each(work, (sheet, index) => {
    const grid = new SquareGrid(sheet);
    const { outline } = sheet;
    const inland = outline.reduce((mean, corner, k) => pointBetween(mean, corner, 1 / (k + 1)));
    const chains = meetings[index].map((meeting) => {
      const [from, to] = intersections[meeting].ends.map((end) => toPlane(sheet, end));
      const chain = grid.walk(from, to);
      if (chain.length > 1) return chain;
      lengthened.add(meeting);
      return grid.stub(chain[0], from, to);
    });
    for (const chain of chains) {
      for (let k = 1; k < chain.length; k++) grid.support(chain[k - 1], chain[k], inland);
    }
    if (!grid.filled.includes(1)) grid.fillNearest(grid.filled.keys(), inland);
    grid.connect();
    const nodes = cutSquares(sheet, grid, collector);
    meetings[index].forEach((meeting, k) => {
      traces[meeting].chains.push(Int32Array.from(chains[k], (node) => nodes[node]));
    });
  });
  if (lengthened.size > 0) {
    work.notices.push(
      `Lengthened to one edge, being shorter than a cell: ${formatCount(lengthened.size)} of the ` +
        `${formatCount(traces.length)} intersections.`,
    );
  }
  return collector.finish(traces);
}

/** Adds two triangles for each square. Returns the mesh's node at each of the grid's. */
function cutSquares(sheet: Sheet, grid: SquareGrid, collector: SheetCollector): Int32Array {
  const { filled, width } = grid;
  const nodes = new Int32Array(filled.length).fill(-1);
  const nodeAt = (node: number): number =>
    nodes[node] >= 0
      ? nodes[node]
      : (nodes[node] = collector.addNode(toSpace(sheet, grid.place(node))));
  const sides = sidesOf(sheet.outline);
  const named = sheet.sides.some((names) => names.length > 0);
  /** An edge of the rim belongs to the groups of the side that is nearest to its middle. */
  function markRim(from: number, to: number): void {
    const middle: Point = pointBetween(grid.place(from), grid.place(to), 0.5);
    const gaps = sides.map(([a, b]) => distanceToSegment(middle, a, b));
    collector.mark(nodes[from], nodes[to], sheet.sides[gaps.indexOf(Math.min(...gaps))]);
  }
  for (let square = 0; square < filled.length; square++) {
    if (!filled[square]) continue;
    const [right, above] = [square + 1, square + width];
    collector.addTriangle(nodeAt(square), nodeAt(right), nodeAt(above + 1));
    collector.addTriangle(nodeAt(square), nodeAt(above + 1), nodeAt(above));
    if (!named) continue;
    if (!filled[square - width]) markRim(square, right);
    if (!filled[right]) markRim(right, above + 1);
    if (!filled[above]) markRim(above, above + 1);
    if (!filled[square - 1]) markRim(square, above);
  }
  return nodes;
}
