import type { WrittenCondition } from '../problem/physics.ts';

/** The scene: Darcylab's only document. docs/scene.md describes each key. */
export interface Scene {
  $schema?: string;
  version: 1;
  title?: string;
  description?: string;
  /** "darcy" by default. Any other reads `coefficients` and `conditions`: see docs/physics.md. */
  physics?: string;
  units?: 'unitless' | 'hydrogeology' | 'reservoir';
  /** In centipoise, with reservoir units. */
  viscosity?: number;
  /** Names that expressions may use. */
  parameters?: Record<string, Parameter>;
  mesh: MeshSpec;
  permeability: PermeabilitySpec;
  /** Painted over `permeability`, in order. */
  strokes?: Stroke[];
  porosity?: Coefficient;
  /** s in s ∂p/∂t + div u = source. */
  storage?: Coefficient;
  /** Makes the flow transient. */
  time?: TimeSpec;
  source?: Coefficient;
  /** g in u = -K (grad p - g), one number for each axis of the mesh. */
  gravity?: number[];
  wells?: Well[];
  fractures?: FracturesSpec;
  boundary?: Record<string, BoundaryCondition>;
  /** The materials, loads and settings of a physics other than Darcy's. */
  coefficients?: Record<string, PermeabilitySpec>;
  /** Its boundary conditions, named as those of `boundary` are. */
  conditions?: Record<string, PhysicsCondition>;
  /** Selective interfaces in solute transport, by the name of a region or of a group of faces. */
  interfaces?: Record<string, InterfaceSpec>;
  solver?: SolverSpec;
  /** How the app shows the scene. It has no effect on the solution. */
  view?: Record<string, unknown>;
  /** Files that travel inside the scene, by name, in base64. They are found before any on disk. */
  files?: Record<string, string>;
}

/** A scene of another physics, as it may be written: `permeability` is then 1 by default. */
export type PhysicsScene = Omit<Scene, 'permeability'> & Partial<Scene> & { physics: string };

/** A value, or a value with the range of its slider. */
export type Parameter = number | { value: number; min: number; max: number; step?: number };

/** A number, or an expression in x, y, z, t and the parameters. */
export type Formula = number | string;

export interface TimeSpec {
  step: Formula;
  end: Formula;
  /** The pressure at t = 0; 0 by default. */
  initial?: Coefficient;
}

export type PlanePoint = [number, number];

export type MeshSpec = (GridMesh | FileMesh | DrawnMesh | PolygonMesh | NetworkMesh) & MeshSteps;

export interface GridMesh {
  grid: number[];
  /** 1 along each axis by default. */
  size?: number[];
  /** Triangles or hexahedra by default. */
  cell?: 'triangle' | 'quadrilateral' | 'tetrahedron' | 'prism' | 'hexahedron';
  origin?: number[];
  diagonal?: 'up' | 'down' | 'crisscross';
  /** Last box over first box, along each axis. */
  grading?: number[];
  /** Largest random move of an inner node, as a share of a box. */
  jitter?: number;
  seed?: number;
}

export interface FileMesh {
  file: string;
}

export interface DrawnMesh {
  outline: PlanePoint[];
  holes?: PlanePoint[][];
  regions?: { name: string; outline: PlanePoint[]; cellSize?: number }[];
  /** Edge length to aim for; an expression grades it. */
  cellSize: Formula;
}

/** How fractures in space are cut into triangles. */
export interface SheetMeshing {
  /** A twentieth of the box by default. */
  cellSize?: Formula;
  /** For single fractures, by name. */
  cellSizes?: Record<string, Formula>;
  /** By default polygons are fitted, and a network is cut into staircases. */
  meshing?: 'fitted' | 'staircase' | 'voxels';
}

export interface FracturePolygon {
  /** "fracture 1", "fracture 2" and so on by default. It is also a region. */
  name?: string;
  /** x, y, z of each corner. */
  polygon: Formula[][];
  /** A boundary name for each side, or "". */
  sides?: string[];
  aperture?: Formula;
  /** Along the fracture, in place of the scene's. */
  permeability?: Formula;
}

export interface PolygonMesh extends SheetMeshing {
  polygons: FracturePolygon[] | { file: string };
  box?: { min: number[]; max: number[] };
  /** Cuts each polygon, a quadrilateral, into this many boxes each way. */
  divisions?: Formula;
}

export interface NetworkMesh extends SheetMeshing {
  network: {
    seed: number;
    count: Formula;
    /** Of the box, which starts at the origin; 1 along each axis by default. */
    size?: number[];
    minLength: Formula;
    maxLength?: Formula;
    exponent?: Formula;
    aspect?: Formula;
  };
}

/** Applied in this order to a mesh of any origin. */
export interface MeshSteps {
  /** Rounds of uniform refinement. */
  refine?: number;
  refineNear?: { at: number[]; radius: number; levels: number }[];
  /** Shrinks the edge nearest to `at` to this share of its length. */
  pinch?: { at: number[]; share: number };
  extrude?: { height: number; layers: number };
  /** Each row makes one of the edges of some named lines, or of those nearest to some points. */
  joins?: (string | number[])[][];
}

export type Coefficient =
  | Formula
  | FileCoefficient
  | { regions: Record<string, Coefficient>; default?: Coefficient }
  | { random: RandomField }
  | { channels: Channels }
  | { layers: Layers }
  | { lenses: Lenses }
  | { checkerboard: Checkerboard }
  | { picture: Picture };

/** Rock types laid out in space, each filled with a `Part`. */
export type Pattern<Part> =
  | { channels: Channels<Part> }
  | { layers: Layers<Part> }
  | { lenses: Lenses<Part> }
  | { checkerboard: Checkerboard<Part> };

export interface FileCoefficient {
  file: string;
  /** Boxes along each axis of a list that does not say. By default, those of the mesh's grid. */
  grid?: number[];
  /** Which array, column or keyword, where the file has several. */
  field?: string;
  /** The values are logarithms. */
  log?: 'ln' | 'log10';
  /** Multiplies the values. */
  scale?: number;
  /** Axes along which the values run backwards, as rows do that start in the north. */
  flip?: ('x' | 'y' | 'z')[];
  /** One layer, counted from 1, of a list in three dimensions. */
  layer?: number;
  /** A second file, whose zeros mark inactive cells. */
  mask?: string;
}

/** A log-normal field. */
export interface RandomField {
  seed: number;
  covariance?: 'exponential' | 'gaussian' | 'matern';
  /** Geometric mean. */
  mean?: Formula;
  /** Of the natural logarithm. */
  variance?: Formula;
  /** Correlation length, or one for each axis. */
  length: Formula | Formula[];
  /** Degrees anticlockwise. */
  angle?: Formula;
  /** Matérn's ν. */
  smoothness?: number;
}

export interface Channels<Part = Coefficient> {
  seed: number;
  count: number;
  width: Formula;
  /** In three dimensions; a quarter of the mesh's height by default. */
  thickness?: Formula;
  amplitude?: Formula;
  wavelength?: Formula;
  angle?: Formula;
  inside: Part;
  outside: Part;
}

/** Beds stacked along the mesh's last axis, lowest first. */
export interface Layers<Part = Coefficient> {
  values: Part[];
  /** Relative; equal by default. */
  thicknesses?: number[];
  /** Dip in degrees. */
  angle?: Formula;
}

export interface Lenses<Part = Coefficient> {
  seed: number;
  count: number;
  /** Semi-axes. */
  radii: Formula[];
  angle?: Formula;
  inside: Part;
  outside: Part;
}

export interface Checkerboard<Part = Coefficient> {
  squares: number[];
  values: [Part, Part];
}

/** A PNG stretched over the mesh. Brightness runs from `black` to `white` on a log scale. */
export interface Picture {
  file: string;
  black: number;
  white: number;
}

export type PermeabilitySpec =
  | Coefficient
  | TensorSpec
  | { regions: Record<string, PermeabilitySpec>; default?: PermeabilitySpec }
  | { channels: Channels<PermeabilitySpec> }
  | { layers: Layers<PermeabilitySpec> }
  | { lenses: Lenses<PermeabilitySpec> }
  | { checkerboard: Checkerboard<PermeabilitySpec> };

/** A diagonal, the rows of a symmetric matrix, or principal values with an angle in degrees. */
export type TensorSpec =
  Coefficient[] | Coefficient[][] | { principal: Coefficient[]; angle?: Coefficient };

/** The cells whose centroids lie within `radius` of a polyline. */
export type Stroke = {
  points: number[][];
  radius: number;
  /** The brush's vertical semi-axis, for points with three coordinates; `radius` by default. */
  height?: number;
  /** Which of the scene's `coefficients` it paints, in place of the permeability. */
  coefficient?: string;
} & (
  | {
      value: number;
      /** K is `value` along `angle` (degrees), and `value / ratio` across it. */
      ratio?: number;
      angle?: number;
    }
  | { erase: true }
);

/** In three dimensions, a well at an x, y point runs through every layer. */
export type Well = { name?: string; at: number[]; radius?: number } & (
  | {
      /** Positive injects. */
      rate: Formula;
    }
  | { pressure: Formula }
);

export interface FracturesSpec {
  sets: FractureSet[];
  /** `conforming` by default. The first two cut the mesh to fit. */
  coupling?: 'conforming' | 'compatible' | 'naive' | 'p0' | 'p1';
  /** Of the fractures' own mesh, where it need not fit. By default about the rock's. */
  cellSize?: Formula;
  /** Fractures this close touch. By default 1e-4 of the mesh's diagonal. */
  tolerance?: number;
}

/** One fracture, or several with the same properties. A line of x, y, z points is a channel. */
export type FractureSet = FractureProperties &
  (
    | { line: number[][] }
    | { polygon: number[][] }
    | {
        file: string;
        /** Only these rows, which earlier sets then give up. */ ids?: (number | string)[];
      }
    | { /** Of the mesh's file; * stands for any text. */ group: string }
  );

export interface FractureProperties {
  name?: string;
  /** The width; for a channel, its cross-section. */
  aperture: Formula;
  /** Along it. */
  permeability: Formula;
  /** The permeability across it; 0 seals it. By default the same as along it. */
  across?: Formula;
  /** σ over all walls, in place of what `across` gives. */
  exchange?: Formula;
  /** Per volume of the fracture; positive injects. */
  source?: Formula;
  /** 1 by default. */
  porosity?: Formula;
  /** In place of the rock's boundary conditions. The last that holds wins. */
  ends?: ({ where?: string } & ({ pressure: Formula } | { flux: Formula }))[];
}

/** With `where` or `along`, the condition's key is a new name for that stretch of boundary. */
export interface Stretch {
  /** The boundary faces at whose centres this expression holds. */
  where?: string;
  /** The boundary faces nearest to this polyline; in a solid, the upright ones above it. */
  along?: PlanePoint[];
}

/** One key that names the kind of condition, and perhaps those of a stretch. */
export type PhysicsCondition = Stretch & {
  [kind: string]: WrittenCondition[string] | PlanePoint[] | undefined;
};

export interface InterfaceSpec {
  /** κ, the concentration on side 2 over that on side 1; 1 by default. */
  partition?: Formula;
  /** σ, released on a unit of area; 0 by default. */
  source?: Formula;
  /** Of a region, which is side 2: only its border with this other one. */
  against?: string;
  /** Of a group of faces: a direction that points to side 2. */
  towards?: number[];
}

export type BoundaryCondition = Stretch &
  (
    | {
        /** A profile is linear between [x, pressure] points, as for a water table. */
        pressure: Formula | { profile: PlanePoint[] };
      }
    | {
        /** Outward u·n. */
        flux: Formula;
      }
    | {
        /** u·n = conductance × (p - pressure). */
        robin: { conductance: Formula; pressure: Formula };
      }
  );

export interface SolverSpec {
  method?: string;
  backend?: 'auto' | 'cpu' | 'webgpu';
  tolerance?: number;
  maxIterations?: number;
  /** The method's own options: see `darcylab methods`. */
  options?: Record<string, string | number>;
}
