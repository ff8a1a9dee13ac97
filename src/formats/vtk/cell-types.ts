import {
  HEXAHEDRON,
  POINT,
  PRISM,
  QUADRILATERAL,
  SEGMENT,
  SHAPES,
  TETRAHEDRON,
  TRIANGLE,
} from '../../mesh/shapes.ts';

/** For each shape, VTK's cell types: the straight one, then those of higher order. */
export const VTK_TYPES: readonly (readonly number[])[] = Object.assign([], {
  [POINT]: [1],
  [SEGMENT]: [3, 21, 35, 68],
  [TRIANGLE]: [5, 22, 34, 69],
  [QUADRILATERAL]: [9, 23, 28, 70],
  [TETRAHEDRON]: [10, 24, 71],
  [PRISM]: [13, 26, 32, 73],
  [HEXAHEDRON]: [12, 25, 29, 72],
});

export const VTK_POLYGON = 7;

/** The corners of a shape in VTK's order, which turns a prism inside out. It is its own inverse. */
export function vtkOrder(shape: number): readonly number[] {
  return shape === PRISM ? SHAPES[PRISM].mirrored : SHAPES[shape].nodes.map((_, k) => k);
}

export interface CellType {
  readonly shape: number;
  readonly order: readonly number[];
}

export const CELL_TYPES: ReadonlyMap<number, CellType> = new Map<number, CellType>([
  ...VTK_TYPES.flatMap((types, shape) =>
    types.map((type) => [type, { shape, order: vtkOrder(shape) }] as const),
  ),
  // Pixels and voxels list their corners row by row.
  [8, { shape: QUADRILATERAL, order: [0, 1, 3, 2] }],
  [11, { shape: HEXAHEDRON, order: [0, 1, 3, 2, 4, 5, 7, 6] }],
]);
