import { boundingBox, type PlanarGraph, type Point, turn } from './planar-graph.ts';
import { nextEdge, NONE, previousEdge, Triangulation, triangleOf } from './triangulation.ts';

/**
 * The constrained Delaunay triangulation of an untangled graph, inside a wide box. Every decision
 * is an exact predicate, which is what makes these loops end on nearly degenerate input.
 */
export function constrainedDelaunay({ points, segments }: PlanarGraph): Triangulation {
  const { low, high, size } = boundingBox(points);
  const [x0, y0, x1, y1] = [low[0] - size, low[1] - size, high[0] + size, high[1] + size];
  const mesh = new Triangulation(points, [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);
  // Coarse to fine along the list: cavities stay small, and each walk starts near its goal.
  addPoint(mesh, 0, points.length);
  for (let stride = 2 ** Math.floor(Math.log2(points.length)); stride >= 1; stride /= 2) {
    for (let k = stride; k < points.length; k += 2 * stride) addPoint(mesh, k, k - stride);
  }
  segments.forEach(({ from, to }, segment) => {
    clearWay(mesh, from, to);
    const edge = findEdge(mesh, from, to);
    mesh.segments[edge] = mesh.segments[mesh.twins[edge]] = segment;
  });
  restoreDelaunay(mesh);
  return mesh;
}

function addPoint(mesh: Triangulation, index: number, near: number): void {
  const point = mesh.points[index];
  let edge = mesh.leaving[near];
  for (let passed = 0; passed < 3; passed++, edge = nextEdge(edge)) {
    if (turn(mesh.start(edge), mesh.end(edge), point) >= 0) continue;
    edge = mesh.twins[edge];
    passed = 0;
  }
  mesh.connect(index, mesh.cavity(point, [triangleOf(edge)]));
}

/** The first half-edge out of an inner point that passes the test. */
function searchRound(mesh: Triangulation, point: number, test: (edge: number) => boolean): number {
  let edge = mesh.leaving[point];
  do {
    if (test(edge)) return edge;
    edge = mesh.twins[previousEdge(edge)];
  } while (edge !== mesh.leaving[point] && edge !== NONE);
  return NONE;
}

function findEdge(mesh: Triangulation, from: number, to: number): number {
  return searchRound(mesh, from, (edge) => mesh.starts[nextEdge(edge)] === to);
}

function straddles(a: Point, b: Point, c: Point, d: Point): boolean {
  return Math.sign(turn(a, b, c)) * Math.sign(turn(a, b, d)) < 0;
}

/**
 * Flips away the edges that cross the line between two points (Sloan, "A fast algorithm for
 * generating constrained Delaunay triangulations").
 */
function clearWay(mesh: Triangulation, from: number, to: number): void {
  if (findEdge(mesh, from, to) !== NONE) return;
  const { starts, twins, points } = mesh;
  const [a, b] = [points[from], points[to]];
  const facesGoal = (edge: number): boolean =>
    turn(a, b, mesh.end(edge)) < 0 && turn(a, b, mesh.start(previousEdge(edge))) > 0;
  // By their ends, since flips renumber half-edges; the lower end is never a corner of the box.
  const crossing: number[][] = [];
  const note = (p: number, q: number): number => crossing.push([Math.min(p, q), Math.max(p, q)]);
  for (let edge = nextEdge(searchRound(mesh, from, facesGoal)); ;) {
    note(starts[edge], starts[nextEdge(edge)]);
    const beyond = previousEdge(twins[edge]);
    if (starts[beyond] === to) break;
    edge = turn(a, b, mesh.start(beyond)) < 0 ? beyond : nextEdge(twins[edge]);
  }
  for (const [p, q] of crossing) {
    const edge = findEdge(mesh, p, q);
    const [r, s] = [starts[previousEdge(edge)], starts[previousEdge(twins[edge])]];
    if (!straddles(points[r], points[s], points[p], points[q])) {
      note(p, q);
      continue;
    }
    mesh.flip(edge);
    if (straddles(a, b, points[r], points[s])) note(r, s);
  }
}

/** Lawson's flips, on every edge that is not a segment. */
function restoreDelaunay(mesh: Triangulation): void {
  const stack = mesh.starts.map((_, edge) => edge);
  for (let edge = stack.pop(); edge !== undefined; edge = stack.pop()) {
    const twin = mesh.twins[edge];
    if (twin === NONE || mesh.segments[edge] !== NONE) continue;
    if (!mesh.encircles(triangleOf(edge), mesh.start(previousEdge(twin)))) continue;
    mesh.flip(edge);
    stack.push(edge, twin, nextEdge(edge), nextEdge(twin));
  }
}
