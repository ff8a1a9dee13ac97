import type { CellMap } from '../mesh/mapping.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import { POINT, QUADRILATERAL, SEGMENT, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import { cross } from '../mesh/vectors.ts';

/** By the number of corners. */
const FACE_SHAPES = [NaN, POINT, SEGMENT, TRIANGLE, QUADRILATERAL];

/** Gauss points on one face of a reference cell. On an edge they run the way the edge does. */
export interface FaceRule {
  /** In the cell's reference coordinates. */
  readonly points: readonly (readonly number[])[];
  /** They sum to one. */
  readonly weights: readonly number[];
  /** From the face's first corner to its second, and to its last. */
  readonly tangents: readonly (readonly number[])[];
}

const rules = new Map<number, FaceRule>();

export function faceRule(shape: number, face: number, order: number): FaceRule {
  const key = 64 * order + 8 * shape + face;
  let rule = rules.get(key);
  if (!rule) rules.set(key, (rule = buildRule(shape, face, order)));
  return rule;
}

function buildRule(shape: number, face: number, order: number): FaceRule {
  const { nodes, faces } = SHAPES[shape];
  const corners = faces[face].map((node) => nodes[node]);
  const [origin, second = origin] = corners;
  const [s, t] = [second, corners[corners.length - 1]].map((end) =>
    end.map((x, i) => x - origin[i]),
  );
  const faceShape = FACE_SHAPES[corners.length];
  const rule = quadratureRule(faceShape, order);
  const starts = Array.from({ length: rule.length / 4 }, (_, q) => 4 * q);
  return {
    points: starts.map((q) => origin.map((x, i) => x + rule[q] * s[i] + rule[q + 1] * t[i])),
    weights: starts.map((q) => rule[q + 3] / SHAPES[faceShape].volume),
    tangents: [s, t],
  };
}

/** The mean of each face's corners, by shape and face. */
export const FACE_CENTRES: readonly (readonly (readonly number[])[])[] = SHAPES.map(
  ({ nodes, faces }) =>
    faces.map((corners) =>
      [0, 1, 2].map(
        (axis) => corners.reduce((sum, node) => sum + nodes[node][axis], 0) / corners.length,
      ),
    ),
);

/** The share of the face's area that each point of the rule stands for, in the cell of `map`. */
export function areaShares(
  map: CellMap,
  { points, weights, tangents }: FaceRule,
): readonly number[] {
  if (map.affine || map.dimension < 3) return weights;
  const j = map.jacobian;
  const areas = points.map((point, q) => {
    map.differentiate(point[0], point[1], point[2]);
    const [a, b] = tangents.map((t) =>
      [0, 1, 2].map((i) => j[i] * t[0] + j[3 + i] * t[1] + j[6 + i] * t[2]),
    );
    return weights[q] * Math.hypot(...cross(a, b));
  });
  const total = areas.reduce((sum, area) => sum + area);
  return areas.map((area) => area / total);
}
