import { areaShares, faceRule } from '../../../elements/face-rule.ts';
import { faceNodes, firstCell, localFace } from '../../../mesh/faces.ts';
import { faceArea } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { faceNormal } from '../../../mesh/normals.ts';
import { SHAPES } from '../../../mesh/shapes.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { dot3 } from './chart.ts';
import type { FacePoint, MacroFace, Partition, Pieces } from './types.ts';

/** A break this near to the end of an edge, against the edge's length, is at that end. */
const NEARNESS = 1e-7;

/** A Gauss point: `local` is its place in the face's first cell, and `index` counts in its patch. */
export interface WeightedPoint extends FacePoint {
  readonly local: Float64Array;
  weight: number;
  index: number;
}

/** Gauss points on the faces of `mesh`, which is a partition's own or one of its sub-meshes. */
export class FaceWalker {
  private readonly micro: Mesh;
  private readonly mesh: Mesh;
  private readonly map: CellMap;
  private readonly corners = new Int32Array(4);
  private readonly point: WeightedPoint = {
    position: new Float64Array(3),
    normal: new Float64Array(3),
    local: new Float64Array(3),
    s: 0,
    t: 0,
    piece: 0,
    micro: 0,
    weight: 0,
    index: 0,
  };

  constructor(partition: Partition, mesh = partition.mesh) {
    this.micro = partition.mesh;
    this.mesh = mesh;
    this.map = new CellMap(mesh);
  }

  /** Visits face `own` of the mesh, which lies in micro face k of `face`, piece by piece. */
  walk(
    own: number,
    face: MacroFace,
    k: number,
    pieces: Pieces,
    order: number,
    visit: (point: WeightedPoint) => void,
  ): void {
    const { mesh, map, point } = this;
    const { position, local, normal } = point;
    const { chart } = face;
    const cell = firstCell(mesh, own);
    const which = localFace(mesh, cell, own);
    map.moveTo(cell);
    const rule = faceRule(map.shape, which, order);
    const area = faceArea(mesh, own);
    faceNormal(this.micro, face.microFaces[k], normal);
    for (let i = 0; i < 3; i++) normal[i] *= face.signs[k];
    point.micro = k;

    if ('rows' in chart && 'pieceOf' in pieces) {
      point.piece = pieces.pieceOf[k];
      areaShares(map, rule).forEach((share, q) => {
        local.set(rule.points[q]);
        map.position(local[0], local[1], local[2], position);
        point.s = dot3(chart.rows, position) + chart.rows[3];
        point.t = dot3(chart.rows, position, 4) + chart.rows[7];
        point.weight = share * area;
        point.index = q;
        visit(point);
      });
    } else if ('arc' in chart && 'breaks' in pieces) {
      const { nodes, faces } = SHAPES[map.shape];
      const [tail, head] = faces[which].map((node) => nodes[node]);
      const [from, to] = [tail, head].map((end) => chart.arc[k] + this.along(face, k, end));
      const [low, high] = [Math.min(from, to), Math.max(from, to)];
      const margin = NEARNESS * (high - low);
      const { breaks } = pieces;
      const line = faceRule(map.shape, 0, order);
      for (let piece = 0; breaks[piece] < high - margin; piece++) {
        if (breaks[piece + 1] < low + margin) continue;
        const start = breaks[piece] > low + margin ? breaks[piece] : low;
        const end = breaks[piece + 1] < high - margin ? breaks[piece + 1] : high;
        point.piece = piece;
        for (let q = 0; q < line.weights.length; q++) {
          point.s = start + (end - start) * line.points[q][0];
          const share = (point.s - from) / (to - from);
          for (let i = 0; i < 3; i++) local[i] = tail[i] + share * (head[i] - tail[i]);
          map.position(local[0], local[1], local[2], position);
          point.weight = (line.weights[q] * area * (end - start)) / (high - low);
          point.index = q;
          visit(point);
        }
      }
    } else {
      throw new Error('The pieces are not of the dimension of their face.');
    }
  }

  /** How far in s a reference point of the current cell lies beyond the start of micro face k. */
  private along(face: MacroFace, k: number, local: readonly number[]): number {
    const { position: p } = this.point;
    const x = this.micro.coordinates;
    faceNodes(this.micro, face.microFaces[k], this.corners);
    const at = 3 * this.corners[face.signs[k] > 0 ? 0 : 1];
    this.map.position(local[0], local[1], local[2], p);
    return Math.hypot(p[0] - x[at], p[1] - x[at + 1], p[2] - x[at + 2]) / face.measure;
  }
}

const walkers = new WeakMap<Partition, FaceWalker>();

/** Visits Gauss points over a whole macro face, `order` along each direction of each patch. */
export function forEachFacePoint(
  partition: Partition,
  face: MacroFace,
  pieces: Pieces,
  order: number,
  visit: (point: WeightedPoint) => void,
): void {
  const walker = walkers.get(partition) ?? new FaceWalker(partition);
  walkers.set(partition, walker);
  face.microFaces.forEach((own, k) => walker.walk(own, face, k, pieces, order, visit));
}
