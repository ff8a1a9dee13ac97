/** Codes of the cell shapes, as stored in `shapes` arrays. Nodes are in Gmsh's order. */
export const POINT = 0;
export const SEGMENT = 1;
export const TRIANGLE = 2;
export const QUADRILATERAL = 3;
export const TETRAHEDRON = 4;
export const PRISM = 5;
export const HEXAHEDRON = 6;

export interface Shape {
  readonly name: string;
  readonly dimension: number;
  /** Reference coordinates of the nodes. */
  readonly nodes: readonly (readonly number[])[];
  /**
   * Local nodes of each face, anticlockwise seen from outside. In two dimensions face k runs from
   * node k to the next, with the cell on its left.
   */
  readonly faces: readonly (readonly number[])[];
  /** The node one step from node 0 along each reference axis. */
  readonly axisNodes: readonly number[];
  /** The node order that turns the cell inside out. */
  readonly mirrored: readonly number[];
  /** Length, area or volume of the reference cell. */
  readonly volume: number;
}

/** Indexed by shape code. */
// prettier-ignore
export const SHAPES: readonly Shape[] = [
  { name: 'point', dimension: 0, volume: 1, nodes: [[0, 0, 0]], faces: [], axisNodes: [], mirrored: [0] },
  {
    name: 'segment', dimension: 1, volume: 1,
    nodes: [[0, 0, 0], [1, 0, 0]],
    faces: [[0], [1]],
    axisNodes: [1], mirrored: [1, 0],
  },
  {
    name: 'triangle', dimension: 2, volume: 1 / 2,
    nodes: [[0, 0, 0], [1, 0, 0], [0, 1, 0]],
    faces: [[0, 1], [1, 2], [2, 0]],
    axisNodes: [1, 2], mirrored: [0, 2, 1],
  },
  {
    name: 'quadrilateral', dimension: 2, volume: 1,
    nodes: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]],
    faces: [[0, 1], [1, 2], [2, 3], [3, 0]],
    axisNodes: [1, 3], mirrored: [0, 3, 2, 1],
  },
  {
    name: 'tetrahedron', dimension: 3, volume: 1 / 6,
    nodes: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
    faces: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
    axisNodes: [1, 2, 3], mirrored: [0, 2, 1, 3],
  },
  {
    name: 'prism', dimension: 3, volume: 1 / 2,
    nodes: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
    faces: [[0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5], [0, 2, 1], [3, 4, 5]],
    axisNodes: [1, 2, 3], mirrored: [0, 2, 1, 3, 5, 4],
  },
  {
    name: 'hexahedron', dimension: 3, volume: 1,
    nodes: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
    faces: [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]],
    axisNodes: [1, 3, 4], mirrored: [0, 3, 2, 1, 4, 7, 6, 5],
  },
];

export const MAX_CELL_NODES = 8;
export const MAX_CELL_FACES = 6;
