import {
  HEXAHEDRON,
  POINT,
  PRISM,
  QUADRILATERAL,
  SEGMENT,
  TETRAHEDRON,
  TRIANGLE,
} from '../../mesh/shapes.ts';

export interface ElementType {
  readonly shape: number;
  /** Corners come first, then the nodes of higher order. */
  readonly nodeCount: number;
}

/** For each shape, pairs of a Gmsh element type and its number of nodes; the straight one first. */
// prettier-ignore
const TYPES: readonly (readonly [shape: number, ...types: [number, number][]])[] = [
  [POINT, [15, 1]],
  [SEGMENT, [1, 2], [8, 3], [26, 4], [27, 5], [28, 6]],
  [TRIANGLE, [2, 3], [9, 6], [20, 9], [21, 10], [22, 12], [23, 15], [24, 15], [25, 21]],
  [QUADRILATERAL, [3, 4], [16, 8], [10, 9], [36, 16], [37, 25]],
  [TETRAHEDRON, [4, 4], [11, 10], [29, 20], [30, 35], [31, 56]],
  [PRISM, [6, 6], [18, 15], [13, 18]],
  [HEXAHEDRON, [5, 8], [17, 20], [12, 27], [92, 64], [93, 125]],
];

export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  TYPES.flatMap(([shape, ...types]) =>
    types.map(([type, nodeCount]) => [type, { shape, nodeCount }] as const),
  ),
);

export const PYRAMID_TYPES: readonly number[] = [7, 14, 19];

/** Gmsh's type for the straight element of each shape. */
export const STRAIGHT_TYPES: readonly number[] = TYPES.map(([, [type]]) => type);
