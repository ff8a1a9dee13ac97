import { faceCentre } from '../geometry.ts';
import { locatorOf } from '../locate.ts';
import { faceNormal } from '../normals.ts';
import { quadratureRule } from '../quadrature.ts';
import { SEGMENT } from '../shapes.ts';
import type { Mesh, Vector3 } from '../types.ts';
import { along, between, boxRound, byAxis, cross, dot, minus, pointAt } from '../vectors.ts';

/** A quadrature rule on the part of a segment or polygon that lies in one cell. */
export interface Overlap {
  readonly cell: number;
  /** x, y, z and weight of each point. Quadratics are integrated exactly. */
  readonly points: number[];
}

/** As shares of the guest's size: what counts as touching, and as nothing. */
const TOUCH = 1e-10;
const SLIVER = 1e-8;
const GAUSS = quadratureRule(SEGMENT, 2);

/** Cuts segments by the cells of a plane or a surface, and flat polygons by those of a solid. */
export class Overlaps {
  private readonly mesh: Mesh;
  /** What is this far from a surface or a boundary still lies in it. */
  private readonly tolerance: number;
  private readonly centre = new Float64Array(3);
  private readonly normal = new Float64Array(3);

  constructor(mesh: Mesh, tolerance: number) {
    this.mesh = mesh;
    this.tolerance = tolerance;
  }

  /** What lies along a face of the mesh is counted once. */
  of(corners: Vector3[]): Overlap[] {
    const cells = this.cellsNear(corners);
    return corners.length === 2 ? this.ofSegment(corners, cells) : this.ofPolygon(corners, cells);
  }

  /** The boundary faces that hold a point, on a mesh that fills its plane or space. */
  boundaryAt(point: Vector3): number[] {
    const { cellStart, cellFaces, faceStart } = this.mesh;
    return this.cellsNear([point]).flatMap((cell) => {
      const sides = Array.from(
        cellFaces.subarray(cellStart[cell], cellStart[cell + 1]),
        (face, k) => ({
          face,
          gap: this.beyond(cell, cellStart[cell] + k, [point])[0],
        }),
      );
      if (sides.some(({ gap }) => gap > this.tolerance)) return [];
      return sides
        .filter(
          ({ face, gap }) => gap >= -this.tolerance && faceStart[face + 1] - faceStart[face] === 1,
        )
        .map(({ face }) => face);
    });
  }

  private cellsNear(points: Vector3[]): number[] {
    const { min, max } = boxRound(points);
    const [low, high] = [
      byAxis((i) => min[i] - this.tolerance),
      byAxis((i) => max[i] + this.tolerance),
    ];
    return [...locatorOf(this.mesh).cellsInBox(low, high)];
  }

  private ofSegment([a, b]: Vector3[], cells: number[]): Overlap[] {
    const length = Math.hypot(...minus(b, a));
    const spans = cells.flatMap((cell) => {
      let [enter, leave] = [0, 1];
      for (let side = this.mesh.cellStart[cell]; side < this.mesh.cellStart[cell + 1]; side++) {
        const [from, to] = this.beyond(cell, side, [a, b]).map((gap) => gap - TOUCH * length);
        if (from > 0 && to > 0) return [];
        if (from > 0) enter = Math.max(enter, from / (from - to));
        if (to > 0) leave = Math.min(leave, from / (from - to));
      }
      // A segment that only pierces a surface does not lie in it.
      return this.isInPlane(cell, a) && this.isInPlane(cell, b) ? [{ cell, enter, leave }] : [];
    });
    let reached = 0;
    return spans
      .sort((p, q) => p.enter - q.enter)
      .flatMap(({ cell, enter, leave }) => {
        const from = enter - reached > SLIVER ? enter : reached;
        if (leave - from <= SLIVER) return [];
        reached = leave;
        const points = [0, 4].flatMap((q) => [
          ...between(a, b, from + GAUSS[q] * (leave - from)),
          GAUSS[q + 3] * (leave - from) * length,
        ]);
        return [{ cell, points }];
      });
  }

  private ofPolygon(corners: Vector3[], cells: number[]): Overlap[] {
    const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    const size = Math.sqrt(Math.hypot(...normal));
    // Moved off its plane by a hair, it lies in one of two cells whose common face is in that plane.
    const lifted = corners.map((corner) => along(corner, normal, SLIVER / size));
    return cells.flatMap((cell) => {
      let piece = lifted;
      const end = this.mesh.cellStart[cell + 1];
      for (let side = this.mesh.cellStart[cell]; side < end && piece.length > 2; side++) {
        const [whole, gaps] = [piece, this.beyond(cell, side, piece)];
        piece = whole.flatMap((vertex, k) => {
          const next = (k + 1) % whole.length;
          const kept = gaps[k] <= 0 ? [vertex] : [];
          if (gaps[k] <= 0 === gaps[next] <= 0) return kept;
          return [...kept, between(vertex, whole[next], gaps[k] / (gaps[k] - gaps[next]))];
        });
      }
      const points: number[] = [];
      for (let k = 2; k < piece.length; k++) {
        const fan = [piece[0], piece[k - 1], piece[k]];
        const area = Math.hypot(...cross(minus(fan[1], fan[0]), minus(fan[2], fan[0]))) / 2;
        if (area <= SLIVER * size * size) continue;
        fan.forEach((corner, i) =>
          points.push(...between(corner, fan[(i + 1) % 3], 0.5), area / 3),
        );
      }
      return points.length > 0 ? [{ cell, points }] : [];
    });
  }

  /** How far each point is beyond a side of the cell. */
  private beyond(cell: number, side: number, points: Vector3[]): number[] {
    const { mesh, centre, normal } = this;
    faceCentre(mesh, mesh.cellFaces[side], centre);
    faceNormal(mesh, mesh.cellFaces[side], normal, cell);
    return points.map((point) => dot(pointAt(normal), minus(point, pointAt(centre))));
  }

  private isInPlane(cell: number, point: Vector3): boolean {
    const { cells, coordinates } = this.mesh;
    const [a, b, c] = [0, 1, 2].map((k) =>
      pointAt(coordinates, cells.nodes[cells.nodeStart[cell] + k]),
    );
    const normal = cross(minus(b, a), minus(c, a));
    return Math.abs(dot(normal, minus(point, a))) <= this.tolerance * Math.hypot(...normal);
  }
}
