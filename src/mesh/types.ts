export type Vector3 = readonly [number, number, number];

/** Elements of any shapes. Element e has nodes `nodes[nodeStart[e]]` up to `nodeStart[e + 1]`. */
export interface ElementList {
  readonly shapes: Uint8Array;
  readonly nodeStart: Int32Array;
  readonly nodes: Int32Array;
  /** What the file calls each element, for messages. By default they count from 1. */
  readonly labels?: ArrayLike<number>;
}

/** A named set of cells, faces or elements. Sets may overlap. */
export interface Group {
  readonly name: string;
  /** Other names that select it, such as its number in a Gmsh file. */
  readonly aliases?: readonly string[];
  readonly members: Int32Array;
}

/** Elements of lower dimension than the cells: boundary tags, fractures, points. */
export interface Marks {
  readonly elements: ElementList;
  readonly groups: readonly Group[];
}

/** Ties the cells to the boxes of a logical grid, for data with one value per box. */
export interface GridIndex {
  /** Boxes along x, y and z; 1 along z in two dimensions. */
  readonly counts: Vector3;
  /** The box of each cell: x fastest from the origin, then y, then z. */
  readonly cellBox: Int32Array;
}

/** Coordinates in a plane: a point of it, and two orthonormal axes. */
export interface Plane {
  readonly origin: Vector3;
  readonly u: Vector3;
  readonly v: Vector3;
}

/** What a mesh keeps of one flat fracture. */
export interface SheetInfo extends Plane {
  readonly name: string;
  readonly cellSize: number;
  readonly aperture?: number;
  readonly permeability?: number;
}

/** Of a mesh that was made from polygons in space. Sheet k is the mesh's region k. */
export interface SheetSystem {
  readonly box: Mesh['bounds'];
  readonly list: readonly SheetInfo[];
  /** Where two sheets that were meshed apart meet: a chain of nodes in each, from the same end. */
  readonly traces?: readonly {
    readonly sheets: readonly [number, number];
    readonly chains: readonly Int32Array[];
  }[];
}

/** A trace as a chain of faces in each of its two sheets. Only a mortar method joins them. */
export interface Seam {
  readonly sheets: readonly [number, number];
  readonly faces: readonly Int32Array[];
}

/** What generators and file readers produce, and `buildMesh` takes. */
export interface MeshSource {
  /** x, y, z of each node. Nodes that no cell uses are ignored. */
  readonly coordinates: Float64Array;
  /** All of one dimension, in either orientation. */
  readonly cells: ElementList;
  /** Groups of cells. */
  readonly regions?: readonly Group[];
  readonly marks?: Marks;
  readonly grid?: GridIndex;
  /** Each row lists edges, by two nodes apiece, that are one face wherever they lie. */
  readonly joins?: readonly (readonly number[])[];
  readonly sheets?: SheetSystem;
}

/**
 * A mesh with its faces and geometry: plain data, never modified, safe to send between threads.
 * Nodes and cells keep the numbers of their source. Cells are positively oriented.
 *
 * A *side* is a face as one of its cells sees it: an index into `cellFaces` and `faceSign`.
 */
export interface Mesh extends MeshSource {
  /** Of the cells; points always have three coordinates. */
  readonly dimension: number;
  /**
   * The coordinate axes that the mesh spans: [0, 1] for a plan, [0, 2] for a section in x-z,
   * [0, 1, 2] for a solid or for a surface that is tilted or curved.
   */
  readonly axes: readonly number[];
  readonly bounds: { readonly min: Vector3; readonly max: Vector3 };
  readonly nodeCount: number;
  readonly cellCount: number;
  readonly faceCount: number;

  /** Cell c has sides `cellStart[c]` up to `cellStart[c + 1]`, in the order of its shape's faces. */
  readonly cellStart: Int32Array;
  readonly cellFaces: Int32Array;
  /** +1 for a face's first cell, -1 for the others. A face's normal points out of its first cell. */
  readonly faceSign: Int8Array;
  /** Face f has cells `faceCells[faceStart[f]]` up to `faceStart[f + 1]`, in rising order. */
  readonly faceStart: Int32Array;
  readonly faceCells: Int32Array;
  /** The faces with one cell, in rising order, but for those on seams. */
  readonly boundaryFaces: Int32Array;
  /** The faces with three or more cells, in rising order: where fractures meet. */
  readonly junctions: Int32Array;
  /**
   * The outflow through a side is `faceSign[side] * flux[sideArcs[side]]`. That entry is its face's,
   * except at a junction or a seam: there each cell after the first has its own, from `faceCount` on.
   */
  readonly sideArcs: Int32Array;
  /** The length of a flux array: `faceCount` if there are no junctions. */
  readonly fluxCount: number;
  /** Absent unless there are some. */
  readonly seams?: readonly Seam[];

  /** Area in two dimensions. */
  readonly cellVolumes: Float64Array;
  /** x, y, z of each cell. */
  readonly cellCentroids: Float64Array;

  readonly regions: readonly Group[];
  /** The groups of `marks` whose elements coincide with faces, as face numbers; interior ones too. */
  readonly faceGroups: readonly Group[];
  /** If it was cut to fit fractures: the mesh before, and the cell of that which holds each cell. */
  readonly uncut?: { readonly mesh: Mesh; readonly parents: Int32Array };
}
