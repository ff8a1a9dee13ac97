// The physics beyond Darcy's: what one declares, the problem that it is given, what it answers.
import type { OptionSchema, OptionValues } from '../core/options.ts';
import type { Group, Mesh, Vector3 } from '../mesh/types.ts';
import type { SolutionSkeleton } from './skeleton.ts';
import type { SelectiveInterface } from './interfaces.ts';
import type {
  Diagnostic,
  FlowFields,
  MethodContext,
  MethodResult,
  Problem,
  Solution,
  SolveReport,
} from './types.ts';

export type ValueType = 'scalar' | 'complex' | 'vector' | 'tensor';

/**
 * Numbers in one value of a solution: re, im; x, y, z; a tensor's rows xx, xy, xz, yx, ... zz.
 * Vectors and tensors are in the x, y, z frame whatever the dimension of the mesh.
 */
export const COMPONENTS = { scalar: 1, complex: 2, vector: 3, tensor: 9 } as const;

/** As a scene writes it: a vector has an entry for each axis of the mesh, and [re, im] is complex. */
export type Written = number | string | readonly (number | string)[];

/** The values that make sense. Of a tensor it bounds the principal values. */
export interface Admissible {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly atMost?: number;
  /** Sentences that follow the message about a value that is too small, or too large. */
  readonly whyNotLess?: string;
  readonly whyNotMore?: string;
}

/** Something that a scene gives a value for. */
export interface ValueSpec {
  /** Its key in the scene. */
  readonly id: string;
  readonly label: string;
  readonly description?: string;
  readonly type: ValueType;
  /** A vector's is cut or padded with zeros to fit the mesh. */
  readonly default: Written;
  readonly range?: Admissible;
}

/** An entry of the scene's `coefficients`. */
export interface CoefficientSpec extends ValueSpec {
  /** A `material` by default. A `load` drives the solution. A `setting` is one number. */
  readonly role?: 'material' | 'load' | 'setting';
  /** For colours and sliders; linear by default. */
  readonly scale?: 'linear' | 'log';
  /** The ends of its slider: the brush's, or a setting's. */
  readonly slider?: readonly [number, number];
  /** Makes a scalar, a tensor or a real part paintable: the value that the brush starts with. */
  readonly brush?: number;
  /** Lets a vector be written as "darcy": the velocity of the scene's own Darcy flow. */
  readonly fromDarcy?: boolean;
}

/**
 * A kind of boundary condition. A scene writes `{ slip: true }` for one without values,
 * `{ velocity: [1, 0] }` for one with one, and `{ robin: { alpha: 1, beta: 0 } }` for more.
 */
export interface ConditionSpec {
  readonly id: string;
  readonly label: string;
  readonly description: string;
  readonly values: readonly ValueSpec[];
}

export type WrittenCondition = Readonly<
  Record<string, true | Written | Readonly<Record<string, Written>>>
>;

export interface FieldSpec {
  readonly id: string;
  readonly label: string;
  readonly type: ValueType;
  readonly scale?: 'linear' | 'log';
  /** Of a scalar: zero is its natural middle, as for a vorticity. */
  readonly signed?: boolean;
  /** It has no bound at corners, so colours leave out its peaks. By default, a tensor or a wave. */
  readonly peaked?: boolean;
  /** A `flow` has streamlines, a `displacement` deforms the mesh, a `stress` has von Mises's. */
  readonly role?: 'flow' | 'displacement' | 'stress';
}

export interface TotalSpec {
  readonly id: string;
  readonly label: string;
}

/** One physics. It is part of the app's first load, so its methods `import()` their work. */
export interface Physics {
  readonly id: string;
  readonly label: string;
  /** One sentence, with the equation in plain text. */
  readonly description: string;
  /** The brush starts on the first that is paintable. */
  readonly coefficients: readonly CoefficientSpec[];
  /** Adds the scene's `permeability`, with its strokes, as the tensor coefficient of that id. */
  readonly usesPermeability?: boolean;
  /** Reads the scene's wells that have a rate as point sources. */
  readonly usesWells?: boolean;
  /** Reads the scene's `interfaces`. */
  readonly usesInterfaces?: boolean;
  /** Takes tilted surfaces and networks too, as far as its methods accept them. */
  readonly takesSheets?: boolean;
  /** In a plane and in a solid, about as many cells as solve within a drag; 2,500 and 500 by default. */
  readonly quickCells?: readonly [number, number];
  /** The first, with its default values, holds wherever the scene names none. */
  readonly conditions: readonly ConditionSpec[];
  /** The first is shown first. */
  readonly fields: readonly FieldSpec[];
  /** The first two stand in the app's summary. */
  readonly totals: readonly TotalSpec[];
  /** What `PhysicsResult.boundary` holds, such as "Outflow" or "Force". */
  readonly boundaryTotal?: { readonly label: string; readonly type: ValueType };
  /** "auto" takes the first that accepts the problem. */
  readonly methods: readonly PhysicsMethod[];
  /** What makes any mesh a solvable scene, when the user switches to this physics. */
  starter(site: Site): Starter;
  /** Throws `InputError` if no method could solve it, as for a body without support. */
  check?(problem: PhysicsProblem): void | Promise<void>;
}

/** The mesh that a starter is for. */
export interface Site {
  readonly axes: readonly number[];
  /** Along each of its axes. */
  readonly min: readonly number[];
  readonly size: readonly number[];
  /** The width of a typical cell. */
  readonly cellSize: number;
  readonly cellCount: number;
  /** For a physics that Darcy's flow can drive, if there is any: its median speed, and a place in it. */
  readonly flow?: {
    readonly speed: number;
    readonly upstream: readonly number[];
    /** The mesh is in several parts, so the water may stand still in some. */
    readonly divided: boolean;
  };
}

export interface Starter {
  /** On the low and the high end of the mesh's first axis. The rest has the default condition. */
  readonly left?: WrittenCondition;
  readonly right?: WrittenCondition;
  readonly coefficients?: Readonly<Record<string, Written>>;
  /** A cheaper method, for a mesh on which the first would keep the user waiting. */
  readonly solver?: { readonly method: string; readonly options?: OptionValues };
}

export interface PhysicsMethod {
  readonly id: string;
  readonly label: string;
  readonly description: string;
  readonly options: OptionSchema;
  /** What it may add to the fields of its physics, such as an error estimator. */
  readonly fields?: readonly FieldSpec[];
  /** True, or the reason why not. */
  accepts(problem: PhysicsProblem): true | string;
  solve(problem: PhysicsProblem, context: MethodContext): Promise<PhysicsResult>;
}

/** A coefficient on the mesh. A tensor one is a `TensorField`, with 1, 3 or 6 components. */
export interface CellData {
  /** 1 for a scalar, 2 for re and im, 3 for x, y, z. */
  readonly components: number;
  /** At the centroid of each cell. */
  readonly values: Float64Array;
  /** Whether `at` may differ from `values` within some cell. */
  readonly varies: boolean;
  /** At points x, y, z of one cell: the formula where there is one, and else the cell's value. */
  at(cell: number, points: Float64Array): Float64Array;
}

/** One entry of the scene's `conditions`, or the default. */
export interface Condition {
  /** Its key in the scene; empty for the default. */
  readonly name: string;
  /** The id of its `ConditionSpec`. */
  readonly kind: string;
  /** One of its values, the first by default, at points x, y, z: `COMPONENTS` numbers for each. */
  at(points: Float64Array, value?: string): Float64Array;
}

/** Never modified: an edit makes a new problem that shares the parts that did not change. */
export interface PhysicsProblem {
  readonly physics: Physics;
  readonly mesh: Mesh;
  /** Materials and loads, by id, within their ranges. */
  readonly coefficients: Readonly<Record<string, CellData>>;
  readonly settings: Readonly<Record<string, number>>;
  /** With `usesWells`: x, y, z and strength of each. */
  readonly pointSources: readonly { readonly at: Vector3; readonly strength: number }[];
  /** With `usesInterfaces`. */
  readonly interfaces?: readonly SelectiveInterface[];
  /** On each of `mesh.boundaryFaces`. Faces under one entry share the object. */
  readonly conditions: readonly Condition[];
  /** The sets of boundary faces whose totals are reported. */
  readonly namedBoundaries: readonly Group[];
  /** Present if a coefficient is "darcy". Its `CellData` then has the velocity at the centroids. */
  readonly darcy?: {
    readonly problem: Problem;
    readonly solution: Solution;
    readonly porosity: Float64Array;
  };
}

/** A field inside the cells of the problem's mesh. It may jump between them. */
export interface CellFunction {
  /** Its polynomial degree; times the pieces along an edge, where a cell is subdivided. */
  readonly degree: number;
  /** Writes `COMPONENTS` numbers, at a point of the reference cell. Calls come cell by cell. */
  sample(cell: number, local: ArrayLike<number>, out: Float64Array): void;
}

/** Vectors that belong to faces, such as tractions: x, y, z of each point and of its vector. */
export interface FaceVectors {
  readonly label: string;
  readonly points: Float64Array;
  readonly vectors: Float64Array;
}

/** A part of a solid, cut free. Vectors are x, y, z. */
export interface FreeBody {
  /** The mean traction on each face round it, but for those that are free or loaded. */
  readonly tractions: Omit<FaceVectors, 'label'>;
  /** The sum of its weight and its other loads, and the sum of those tractions. */
  readonly load: Vector3;
  readonly traction: Vector3;
  /** What is left of their moments about its middle: one number in the plane, and else three. */
  readonly moment: readonly number[];
  /** Whether a clamp in its own space takes up the rest. */
  readonly clamped: boolean;
}

export interface PhysicsFields {
  /** By the ids that the physics and the method declare. */
  readonly fields: Readonly<Record<string, CellFunction>>;
  readonly faceVectors?: FaceVectors;
  /** The macro cell that holds a cell of the mesh. */
  freeBody?(cell: number): FreeBody;
  /** Of a multiscale method. */
  readonly skeleton?: SolutionSkeleton;
  /** Of a fluid: a pressure on each cell and a flux through each face, for paths and balances. */
  readonly flow?: Pick<FlowFields, 'pressure' | 'flux' | 'interior'>;
}

export interface PhysicsResult
  extends
    PhysicsFields,
    Pick<MethodResult, 'status' | 'unknowns' | 'residual' | 'failure' | 'adaptation'> {
  readonly totals: Readonly<Record<string, number>>;
  /** The physics's `boundaryTotal` over each of `mesh.boundaryFaces`, `COMPONENTS` numbers each. */
  readonly boundary?: Float64Array;
  /** None for a direct solve. */
  readonly iterations?: number;
  readonly history?: readonly number[];
  readonly diagnostics?: readonly Diagnostic[];
  readonly notices?: readonly string[];
}

export interface PhysicsReport extends Pick<
  SolveReport,
  | 'status'
  | 'method'
  | 'backend'
  | 'backendReason'
  | 'unknowns'
  | 'iterations'
  | 'history'
  | 'residual'
  | 'diagnostics'
  | 'adaptation'
  | 'macroCount'
  | 'seconds'
  | 'notices'
> {
  readonly physics: string;
  /** Those that the solution has. */
  readonly fields: readonly FieldSpec[];
  readonly totals: readonly Diagnostic[];
  /** The `boundaryTotal` of each named boundary; a vector has an entry for each axis of the mesh. */
  readonly boundaries: Readonly<Record<string, number | readonly number[]>>;
  /** The label of the solution's vectors on faces, if it has any. */
  readonly faceVectors?: string;
}

export interface PhysicsSolution extends PhysicsFields {
  readonly report: PhysicsReport;
}
