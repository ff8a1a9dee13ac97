import { InputError } from '../../core/errors.ts';
import {
  distance,
  distanceToSegment,
  type PlanarGraph,
  type Point,
  pointBetween,
  type Segment,
  shareAlong,
  untangle,
} from '../drawn/planar-graph.ts';
import { faceNodes } from '../faces.ts';
import { locatorOf } from '../locate.ts';
import type { Mesh } from '../types.ts';
import { inSpace } from './plane-cutter.ts';

/** A fracture in a plane mesh, along the mesh's two axes. */
export interface Trace {
  readonly owner: number;
  readonly points: readonly Point[];
}

/** Two fractures that were joined across a gap, or with no `other`, one that was to the boundary. */
export interface Join {
  readonly owner: number;
  readonly other?: number;
  readonly at: readonly number[];
}

/** Straight pieces inside the mesh that meet only at their ends. */
export interface TraceNetwork {
  readonly points: readonly Point[];
  readonly segments: readonly { from: number; to: number; owners: number[] }[];
  readonly joins: readonly Join[];
}

/** Starts the group of a boundary edge, before its face. Other groups are the numbers of fractures. */
const EDGE = 'edge ';
/** Gaps below this share of the tolerance are rounding, and closed without a word. */
export const ROUNDING = 1e-4;
/** Snapping can go round in circles at one tolerance, and hardly at several. */
const RETRIES = [1, 0.7, 0.3, 0.01];

/**
 * Splits traces where they meet, merges those that overlap, joins ends that come within `tolerance`
 * of another trace or of the boundary, and leaves out what is outside the mesh or on its boundary.
 */
export function tidyTraces(mesh: Mesh, traces: readonly Trace[], tolerance: number): TraceNetwork {
  const ends = new Int32Array(4);
  const edgeOf = (face: number): Point[] => {
    faceNodes(mesh, face, ends);
    const [u, v] = mesh.axes;
    return [0, 1].map((k) => [
      mesh.coordinates[3 * ends[k] + u],
      mesh.coordinates[3 * ends[k] + v],
    ]);
  };
  const points: Point[] = [];
  const segments: Segment[] = [];
  const draw = (line: readonly Point[], group: string): void =>
    line.forEach((point, k) => {
      const to = points.push(point) - 1;
      if (k > 0) segments.push({ from: to - 1, to, groups: [group] });
    });
  // Of points that are merged the first stays, so the boundary goes first.
  for (const face of mesh.boundaryFaces) draw(edgeOf(face), EDGE + face);
  for (const trace of traces) draw(trace.points, String(trace.owner));
  const graph = untangleAtBest({ points, segments }, tolerance);

  const placed = [...graph.points];
  const gaps = placed.map(() => Infinity);
  const isEdge = (group: string): boolean => group.startsWith(EDGE);
  for (const { from, to, groups } of graph.segments) {
    for (const group of groups.filter(isEdge)) {
      const [a, b] = edgeOf(Number(group.slice(EDGE.length)));
      for (const node of [from, to]) {
        const foot = pointBetween(
          a,
          b,
          Math.max(0, Math.min(1, shareAlong(graph.points[node], a, b))),
        );
        const gap = distance(foot, graph.points[node]);
        if (gap < gaps[node]) [placed[node], gaps[node]] = [foot, gap];
      }
    }
  }
  const isInside = ({ from, to }: Segment): boolean =>
    locatorOf(mesh).find(inSpace(mesh, pointBetween(placed[from], placed[to], 0.5))) >= 0;
  const kept = graph.segments
    .filter((segment) => !segment.groups.some(isEdge) && isInside(segment))
    .map(({ from, to, groups }) => ({ from, to, owners: groups.map(Number) }));
  const network = { points: placed, segments: kept };
  return { ...network, joins: findJoins(network, traces, gaps, tolerance) };
}

function untangleAtBest(graph: PlanarGraph, tolerance: number, attempt = 0): PlanarGraph {
  try {
    return untangle(graph, undefined, RETRIES[attempt] * tolerance);
  } catch (error) {
    if (!(error instanceof InputError) || attempt + 1 === RETRIES.length) throw error;
    return untangleAtBest(graph, tolerance, attempt + 1);
  }
}

/** `boundaryGaps` is finite for the points on the boundary. */
function findJoins(
  { points, segments }: Omit<TraceNetwork, 'joins'>,
  traces: readonly Trace[],
  boundaryGaps: readonly number[],
  tolerance: number,
): Join[] {
  const meeting = points.map(() => new Set<number>());
  const nodesOf = new Map(traces.map(({ owner }) => [owner, new Set<number>()]));
  const lines = new Map(traces.map((trace) => [trace.owner, trace.points]));
  for (const { from, to, owners } of segments) {
    for (const owner of owners) {
      for (const node of [from, to]) meeting[node].add(owner);
      nodesOf.get(owner)?.add(from).add(to);
    }
  }
  const misses = (tip: Point, line: readonly Point[] = []): boolean =>
    line.every(
      (end, k) => k === 0 || !(distanceToSegment(tip, line[k - 1], end) <= ROUNDING * tolerance),
    );
  return traces.flatMap(({ owner, points: line }) =>
    [line[0], line[line.length - 1]].flatMap((at): Join[] => {
      const [node] = [...(nodesOf.get(owner) ?? [])]
        .filter((candidate) => distance(points[candidate], at) <= 3 * tolerance)
        .sort((a, b) => distance(points[a], at) - distance(points[b], at));
      if (node === undefined) return [];
      const other = [...meeting[node]].find((k) => k !== owner && misses(at, lines.get(k)));
      if (other !== undefined) return [{ owner, other, at }];
      const moved = distance(points[node], at) > ROUNDING * tolerance;
      return moved && boundaryGaps[node] < Infinity ? [{ owner, at }] : [];
    }),
  );
}
