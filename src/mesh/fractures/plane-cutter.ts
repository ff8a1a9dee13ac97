import { distance, type Point, shareAlong, turn } from '../drawn/planar-graph.ts';
import { edgeKey } from '../edge-key.ts';
import { locatorOf } from '../locate.ts';
import type { Mesh, Vector3 } from '../types.ts';
import { byAxis } from '../vectors.ts';
import { Cutter } from './cutter.ts';

/** A line is bent to a node, or a point moved to one, by no more than this share of the way there. */
const BEND = 0.01;
/** An angle wider than 150° is halved, since multigrid copes badly with flat triangles. */
const FLAT_COSINE = -0.866;
const FLAT_ROUNDS = 6;

/** x, y, z of a point that is given along the axes of a plane mesh. */
export function inSpace({ axes, bounds }: Mesh, point: readonly number[]): Vector3 {
  return byAxis((axis) => point[axes.indexOf(axis)] ?? bounds.min[axis]);
}

/** Lays lines into a plane mesh. Within each of the mesh's cells, the triangles stay Delaunay. */
export class PlaneCutter extends Cutter {
  /** Lines pass through nodes that are this near. */
  private readonly snap: number;
  /** The edges on lines, which are never flipped. */
  private readonly fixed = new Set<number>();
  /** The triangles of each cell that has had a point put in it, as far as `adopted`. */
  private readonly broods = new Map<number, number[]>();
  private readonly firstOf: Int32Array;
  private adopted: number;

  constructor(mesh: Mesh, snap: number) {
    super(mesh);
    this.snap = snap;
    this.adopted = this.parents.length;
    this.firstOf = new Int32Array(mesh.cellCount + 1);
    this.parents.forEach((parent, triangle) => (this.firstOf[parent + 1] = triangle + 1));
  }

  /** The node at a point, new unless one is near; -1 outside the mesh. */
  insert(point: Point): number {
    const position = inSpace(this.mesh, point);
    const parent = locatorOf(this.mesh).find(position);
    if (parent < 0) return -1;
    let best = { triangle: -1, depth: -Infinity, a: -1, b: -1 };
    for (const triangle of this.brood(parent)) {
      const corners = this.anticlockwise(triangle);
      let own = { triangle, depth: Infinity, a: -1, b: -1 };
      corners.forEach((a, k) => {
        const b = corners[(k + 1) % 3];
        const depth = turn(this.at(a), this.at(b), point) / this.distance(a, b);
        if (depth < own.depth) own = { triangle, depth, a, b };
      });
      if (own.depth > best.depth) best = own;
    }
    const { triangle, depth, a, b } = best;
    const snap = Math.min(this.snap, BEND * Math.sqrt(this.mesh.cellVolumes[parent]));
    const gap = (node: number): number => distance(this.at(node), point);
    const [nearest] = this.corners(triangle).sort((p, q) => gap(p) - gap(q));
    if (gap(nearest) <= 2 * snap) return nearest;
    const share = this.foot(point, a, b);
    if (depth <= snap && !(share > 0 && share < 1)) return nearest;
    const node = depth > snap ? this.splitInside(triangle, position) : this.splitEdge(a, b, share);
    this.relax([node]);
    return node;
  }

  /** A chain of edges from one node straight to another. It is short if the mesh ends on the way. */
  connect(from: number, to: number): number[] {
    const chain = [from];
    for (let node = from; node !== to; chain.push(node)) {
      const next = this.advance(node, to);
      if (next < 0) break;
      // The diagonal of a quadrilateral must not vanish with its triangles.
      const sides = this.onEdge(node, next);
      if (this.isFree(node, next, sides)) this.touched[this.parents[sides[0]]] = 1;
      this.fixed.add(edgeKey(node, next));
      node = next;
    }
    this.relax(chain);
    return chain;
  }

  /**
   * Drops a perpendicular from each very wide angle that cutting has made, if it faces a line or an
   * edge of the mesh. New nodes on any other edge could come ever closer to those.
   */
  halveFlatAngles(): void {
    for (let round = 0, changed = true; changed && round < FLAT_ROUNDS; round++) {
      changed = false;
      for (let triangle = this.parents.length - 1; triangle >= 0; triangle--) {
        for (let k = 0; k < 3 && this.touched[this.parents[triangle]]; k++) {
          const apex = this.nodes[3 * triangle + k];
          const a = this.nodes[3 * triangle + ((k + 1) % 3)];
          const b = this.nodes[3 * triangle + ((k + 2) % 3)];
          if (this.dot(apex, a, b) > FLAT_COSINE * this.distance(apex, a) * this.distance(apex, b))
            continue;
          if (this.isFree(a, b, this.onEdge(a, b))) continue;
          this.relax([this.splitEdge(a, b, this.foot(this.at(apex), a, b))]);
          changed = true;
          break;
        }
      }
    }
  }

  override splitEdge(a: number, b: number, share: number): number {
    const node = super.splitEdge(a, b, share);
    if (this.fixed.has(edgeKey(a, b))) this.fixed.add(edgeKey(a, node)).add(edgeKey(node, b));
    return node;
  }

  /** The next node on the way, each nearer to the goal than the last. */
  private advance(node: number, goal: number): number {
    if (this.onEdge(node, goal).length > 0) return goal;
    const [here, there] = [this.at(node), this.at(goal)];
    const length = this.distance(node, goal);
    const offset = (other: number): number => turn(here, there, this.at(other)) / length;
    let [ahead, leastSlope] = [-1, 1];
    let crossed: [number, number] | undefined;
    for (const triangle of this.around[node]) {
      const corners = this.anticlockwise(triangle);
      const k = corners.indexOf(node);
      const [right, left] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
      if (offset(right) < 0 && offset(left) > 0) crossed = [right, left];
      for (const other of [right, left]) {
        const along = this.dot(node, other, goal) / length;
        const slope = Math.abs(offset(other)) / along;
        if (along > 0 && along < length && slope < leastSlope) [ahead, leastSlope] = [other, slope];
      }
    }
    if (!crossed) return ahead;
    if (leastSlope <= BEND && Math.abs(offset(ahead)) <= this.snap) return ahead;
    const [right, left] = crossed;
    return this.splitEdge(right, left, offset(right) / (offset(right) - offset(left)));
  }

  /** Whether an edge with these triangles is neither on a line nor one of the mesh's own. */
  private isFree(a: number, b: number, [s, t]: number[]): boolean {
    return t !== undefined && this.parents[s] === this.parents[t] && !this.fixed.has(edgeKey(a, b));
  }

  /** Lawson's flips round these nodes. */
  private relax(nodes: readonly number[]): void {
    const stack: number[] = [];
    for (const triangle of new Set(nodes.flatMap((node) => this.around[node]))) {
      if (!this.touched[this.parents[triangle]]) continue;
      const [a, b, c] = this.corners(triangle);
      stack.push(a, b, b, c, c, a);
    }
    while (stack.length > 0) {
      const [a, b] = stack.splice(-2);
      const [s, t] = this.onEdge(a, b);
      if (!this.isFree(a, b, [s, t])) continue;
      const [p, q] = [s, t].map(
        (triangle) => this.corners(triangle).reduce((x, y) => x + y) - a - b,
      );
      const cotangent = (apex: number): number =>
        this.dot(apex, a, b) / Math.abs(turn(this.at(apex), this.at(a), this.at(b)));
      const [first, second] = [cotangent(p), cotangent(q)];
      if (!(first + second < -1e-6 * (1 + Math.abs(first)))) continue;
      this.replace(s, a, q);
      this.replace(t, b, p);
      stack.push(a, p, p, b, b, q, q, a);
    }
  }

  private brood(parent: number): number[] {
    const of = (cell: number): number[] => {
      const [first, end] = this.firstOf.subarray(cell, cell + 2);
      const brood =
        this.broods.get(cell) ?? Array.from({ length: end - first }, (_, k) => first + k);
      this.broods.set(cell, brood);
      return brood;
    };
    for (; this.adopted < this.parents.length; this.adopted++) {
      of(this.parents[this.adopted]).push(this.adopted);
    }
    return of(parent);
  }

  private at(node: number): Point {
    const { axes } = this.mesh;
    return [this.x[3 * node + axes[0]], this.x[3 * node + axes[1]]];
  }

  private anticlockwise(triangle: number): number[] {
    const [a, b, c] = this.corners(triangle);
    return turn(this.at(a), this.at(b), this.at(c)) > 0 ? [a, b, c] : [a, c, b];
  }

  /** (a - apex) · (b - apex). */
  private dot(apex: number, a: number, b: number): number {
    const { x } = this;
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      sum += (x[3 * a + i] - x[3 * apex + i]) * (x[3 * b + i] - x[3 * apex + i]);
    }
    return sum;
  }

  private foot(point: Point, a: number, b: number): number {
    return shareAlong(point, this.at(a), this.at(b));
  }
}
