import type { Pacer } from '../../core/pacer.ts';
import { pointBetween, turn } from '../drawn/planar-graph.ts';
import type { Vector3 } from '../types.ts';
import { along, dot, length, minus, unit } from '../vectors.ts';
import { intersectionsBySheet, type Layout } from './layout.ts';
import { cornersOf, type Line, sidesOf, toPlane, toSpace } from './polygon.ts';

/** A straight stretch between two vertices, with none in between. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** The boundary groups that it belongs to. */
  readonly groups: readonly string[];
  /** Whether it is part of an intersection, and not of a border alone. */
  readonly shared: boolean;
}

/** Borders and intersections, cut wherever they meet, alike in every sheet that holds them. */
export interface Arrangement {
  readonly vertices: readonly Vector3[];
  /** Of each sheet. */
  readonly pieces: readonly (readonly Piece[])[];
}

/** Numbers points, giving one number to those within `reach` of each other. */
export class PointTable {
  readonly points: Vector3[] = [];
  private readonly reach: number;
  private readonly slabs = new Map<number, number[]>();

  constructor(reach: number) {
    this.reach = reach;
  }

  find(point: Vector3): number {
    // Slabs across a direction that no grid or box follows.
    const slab = Math.floor(dot(point, [0.5377, 0.3189, 0.7139]) / this.reach);
    for (let k = slab - 1; k <= slab + 1; k++) {
      const twin = this.slabs
        .get(k)
        ?.find((n) => length(minus(this.points[n], point)) <= this.reach);
      if (twin !== undefined) return twin;
    }
    this.slabs.set(slab, [...(this.slabs.get(slab) ?? []), this.points.length]);
    return this.points.push(point) - 1;
  }
}

export async function arrange(layout: Layout, pacer: Pacer): Promise<Arrangement> {
  const { sheets, intersections } = layout;
  const reach = 4 * layout.tolerance;
  const table = new PointTable(reach);
  const meetings = intersectionsBySheet(layout);
  const lines = sheets.map((sheet, index) => [
    ...sidesOf(cornersOf(sheet)).map((ends, k) => ({
      ends,
      groups: sheet.sides[k],
      shared: false,
    })),
    ...meetings[index].map((k) => ({ ends: intersections[k].ends, groups: [], shared: true })),
  ]);

  const held = lines.map(
    (own) => new Set(own.flatMap(({ ends }) => ends.map((end) => table.find(end)))),
  );
  for (const [index, sheet] of sheets.entries()) {
    await pacer.checkpoint();
    const flat = lines[index].map(({ ends }) => ends.map((end) => toPlane(sheet, end)));
    const clear = lines[index].map(({ ends }) => reach * length(minus(ends[1], ends[0])));
    const straddles = (p: number, q: number, margin: number): boolean =>
      Math.min(p, q) < -margin && Math.max(p, q) > margin;
    flat.forEach(([a, b], k) => {
      for (let other = 0; other < k; other++) {
        const [c, d] = flat[other];
        const [start, end] = [turn(c, d, a), turn(c, d, b)];
        if (!straddles(start, end, clear[other])) continue;
        if (!straddles(turn(a, b, c), turn(a, b, d), clear[k])) continue;
        held[index].add(table.find(toSpace(sheet, pointBetween(a, b, start / (start - end)))));
      }
    });
  }

  /** The sheet's vertices on a line, in order. */
  function verticesOn([start, end]: Line, sheet: number): number[] {
    const [direction, span] = [unit(minus(end, start)), length(minus(end, start))];
    const ahead = (vertex: number): number => dot(minus(table.points[vertex], start), direction);
    return [...held[sheet]]
      .filter((vertex) => {
        const foot = along(start, direction, Math.min(span, Math.max(0, ahead(vertex))));
        return length(minus(table.points[vertex], foot)) <= 1.5 * reach;
      })
      .sort((a, b) => ahead(a) - ahead(b));
  }

  // A vertex on an intersection belongs to both its sheets, and may lie on others of theirs.
  for (let spreading = true; spreading;) {
    spreading = false;
    for (const {
      ends,
      sheets: [a, b],
    } of intersections) {
      await pacer.checkpoint();
      for (const vertex of [...verticesOn(ends, a), ...verticesOn(ends, b)]) {
        spreading ||= !(held[a].has(vertex) && held[b].has(vertex));
        held[a].add(vertex);
        held[b].add(vertex);
      }
    }
  }

  const pieces: Piece[][] = [];
  for (const [sheet, own] of lines.entries()) {
    await pacer.checkpoint();
    pieces.push(
      own.flatMap(({ ends, ...kind }) => {
        const chain = verticesOn(ends, sheet);
        return chain.slice(1).map((next, k) => ({
          from: Math.min(chain[k], next),
          to: Math.max(chain[k], next),
          ...kind,
        }));
      }),
    );
  }
  return { vertices: table.points, pieces };
}
