import { formatCount } from '../../core/format.ts';
import { distanceToSegment, pointBetween } from '../drawn/planar-graph.ts';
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
    for (const { ends, names } of nameRim(sheet, grid, chains))
      collector.mark(nodes[ends[0]], nodes[ends[1]], names);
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
  for (let square = 0; square < filled.length; square++) {
    if (!filled[square]) continue;
    collector.addTriangle(nodeAt(square), nodeAt(square + 1), nodeAt(square + width + 1));
    collector.addTriangle(nodeAt(square), nodeAt(square + width + 1), nodeAt(square + width));
  }
  return nodes;
}

/**
 * The boundary groups of the rim's edges, but for those on the chains. Each takes the groups of the side
 * that is nearest to its middle. A named side that is left with no edge takes the nearest free one.
 */
function nameRim(
  sheet: Sheet,
  grid: SquareGrid,
  chains: readonly number[][],
): { ends: number[]; names: readonly string[] }[] {
  if (sheet.sides.every((names) => names.length === 0)) return [];
  const sides = sidesOf(sheet.outline);
  const keyOf = (a: number, b: number): number =>
    Math.min(a, b) * grid.filled.length + Math.max(a, b);
  const taken = new Set(
    chains.flatMap((chain) => chain.slice(1).map((node, k) => keyOf(node, chain[k]))),
  );
  const edges = grid
    .rim()
    .filter(([a, b]) => !taken.has(keyOf(a, b)))
    .map((ends) => {
      const middle = pointBetween(grid.place(ends[0]), grid.place(ends[1]), 0.5);
      const gaps = sides.map(([a, b]) => distanceToSegment(middle, a, b));
      return { ends, gaps, names: sheet.sides[gaps.indexOf(Math.min(...gaps))] };
    });
  sheet.sides.forEach((names, side) => {
    if (names.every((name) => edges.some((edge) => edge.names.includes(name)))) return;
    const [nearest] = edges
      .filter((edge) => edge.names.length === 0)
      .sort((a, b) => a.gaps[side] - b.gaps[side]);
    if (nearest) nearest.names = names;
  });
  return edges;
}
