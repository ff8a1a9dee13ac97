import type { OptionSchema, OptionValues } from '../core/options.ts';
import type { Pacer } from '../core/pacer.ts';
import type { TensorField } from '../elements/tensor-field.ts';
import type { Accelerator } from '../linalg/correction.ts';
import type { Status } from '../linalg/refinement.ts';
import type { CellMap } from '../mesh/mapping.ts';
import type { Group, Mesh, Vector3 } from '../mesh/types.ts';
import type { Fractures } from './fractures.ts';
import type { SolutionSkeleton } from './skeleton.ts';
import type { Clock, StepProblem, TimeReport, TimeStep } from './time.ts';

/** Codes in `BoundaryData.kinds`. */
export const FLUX = 0;
export const PRESSURE = 1;
export const ROBIN = 2;

/** One condition on each boundary face, in the order of `mesh.boundaryFaces`. */
export interface BoundaryData {
  readonly kinds: Uint8Array;
  /** FLUX: total outflow through the face. PRESSURE: its pressure. ROBIN: the pressure outside. */
  readonly values: Float64Array;
  /** ROBIN: total outflow = conductance × (face pressure - value), with conductance > 0. */
  readonly conductances: Float64Array;
}

/** A cell joined to a fixed pressure, as by a well: inflow = conductance × (pressure - cell's). */
export interface CellLink {
  readonly cell: number;
  readonly conductance: number;
  readonly pressure: number;
}

/**
 * How the data vary within cells and faces, for methods that can use more than one number for each.
 * Points are x, y, z; undefined means no variation. Only differences within one cell or face count:
 * the problem's arrays still give each total, and each pressure at the centre of its face.
 */
export interface Variation {
  /** The source per volume. */
  source?(cell: number, points: Float64Array): Float64Array | undefined;
  /** K over the cell's own, where the scene gives it as one formula. */
  permeability?(cell: number, points: Float64Array): Float64Array | undefined;
  /** On boundary face k: the outflow per area, or the pressure on it or outside it. */
  boundary?(k: number, points: Float64Array): Float64Array | undefined;
}

/**
 * Steady Darcy flow, u = -K (grad p - g) and div u = source, in consistent units.
 * Never modified: an edit makes a new problem that shares what did not change.
 */
export interface Problem {
  readonly mesh: Mesh;
  /** K, positive definite. A cell of lower dimension uses its restriction to the cell's plane. */
  readonly permeability: TensorField;
  /** The source integrated over each cell; positive injects. */
  readonly sources: Float64Array;
  readonly links: readonly CellLink[];
  readonly boundary: BoundaryData;
  /** The sets of boundary faces whose total outflow is reported. */
  readonly namedBoundaries: readonly Group[];
  /** g, the weight of the fluid per volume, as a vector. */
  readonly gravity?: Vector3;
  /** Only a method that `couplesFractures` meets them. The rest of the problem is the rock's. */
  readonly fractures?: Fractures;
  /** Makes it one step of a transient run. Only `Method.accepts` and `Method.march` meet it. */
  readonly step?: TimeStep;
  /** The only part that is not plain data. */
  readonly variation?: Variation;
}

/** A number that a method reports about its solve. */
export interface Diagnostic {
  readonly id: string;
  readonly label: string;
  readonly value: number;
}

/** One solve of an adaptive method. */
export interface AdaptiveStep {
  readonly unknowns: number;
  /** Of the error, over the whole domain. */
  readonly estimate: number;
}

/** A field that a method adds to the pressure and the flux. */
export interface NamedField {
  readonly id: string;
  readonly label: string;
  readonly at: 'cell' | 'node';
  readonly values: Float64Array;
  /** Gives the unit. A 'pressure' also gets its level and gravity back from standard form. */
  readonly quantity?: 'pressure' | 'velocity' | 'rate';
  readonly scale?: 'linear' | 'log';
}

/** The id of the named field that contours are drawn from, if there is one. */
export const NODE_PRESSURE = 'nodePressure';

/** A solution that is more than RT0 inside each cell. `map` has been moved to the cell. */
export interface Interior {
  /** The highest degree of its polynomials along one reference axis. */
  readonly degree: number;
  /** The pressure at the reference point `local`, less the cell's own. */
  rise(map: CellMap, cell: number, local: ArrayLike<number>): number;
  /** Writes x, y, z of the Darcy velocity. */
  velocity(map: CellMap, cell: number, local: ArrayLike<number>, out: Float64Array): void;
}

export interface FlowFields {
  /** On each cell. */
  readonly pressure: Float64Array;
  /** Total through each face, positive out of its first cell. At junctions see `Mesh.sideArcs`. */
  readonly flux: Float64Array;
  /** Out of the domain through each of the problem's links. */
  readonly linkOutflow: Float64Array;
  /** In transient flow, the rate at which each cell takes water into storage. */
  readonly stored?: Float64Array;
  /** What each cell gains from fractures that cross it; in a fracture, from the rock too. */
  readonly exchanged?: Float64Array;
  /** The fields in each of `Fractures.layers`. */
  readonly layers?: readonly FlowFields[];
  /** Whether the fluxes may differ by design from those that the boundary gives. */
  readonly leaky?: boolean;
  readonly named?: readonly NamedField[];
  /** Read it through `FieldSampler`. It cannot be sent to another thread. */
  readonly interior?: Interior;
  /** Of a multiscale method. */
  readonly skeleton?: SolutionSkeleton;
}

export type { Status };
export type Backend = 'cpu' | 'webgpu';

/** How a solve went. `status` is 'converged' only if residual and mass balance were both checked. */
export interface SolveReport {
  readonly status: Status;
  /** The method that ran: never `auto`. */
  readonly method: string;
  /** Where the last iterations ran, and a sentence saying why there. */
  readonly backend: Backend;
  readonly backendReason: string;
  readonly unknowns: number;
  readonly iterations: number;
  /** How many of the iterations ran on WebGPU. */
  readonly gpuIterations: number;
  /** The relative residual before the first iteration and after each one. */
  readonly history: readonly number[];
  /** The true relative residual, recomputed in double precision. */
  readonly residual: number;
  /** The worst cell's mass defect over the total inflow. */
  readonly massImbalance: number;
  readonly diagnostics: readonly Diagnostic[];
  /** Of an adaptive method: its first solve, and one more for each step that it took. */
  readonly adaptation?: readonly AdaptiveStep[];
  /** Of a solution that has a skeleton. */
  readonly macroCount?: number;
  /** The solution's named fields, without their values. */
  readonly namedFields: readonly Omit<NamedField, 'values' | 'scale'>[];
  /** Totals over boundaries, sources, wells and storage; both are positive. */
  readonly inflow: number;
  readonly outflow: number;
  /** Outward total through each named boundary. */
  readonly flow: Readonly<Record<string, number>>;
  readonly time?: TimeReport;
  /** From mesh and K in memory to pressure and flux. */
  readonly seconds: number;
  /** Sentences for the user: a change of back end, a pressure level that was chosen, a stall. */
  readonly notices: readonly string[];
}

export interface Solution extends FlowFields {
  readonly report: SolveReport;
}

export interface Progress {
  readonly stage: 'reading' | 'meshing' | 'assembling' | 'preconditioning' | 'iterating';
  /** While iterating: the relative residuals so far. */
  readonly history?: readonly number[];
  /** The share of the stage that is done, where that is known. */
  readonly fraction?: number;
}

/** What a method is given besides the problem. */
export interface MethodContext {
  /** Checked against the method's schema, with the defaults filled in. */
  readonly options: OptionValues;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly pacer: Pacer;
  /** Present when iterations should run on WebGPU. */
  readonly accelerator?: Accelerator;
  /** Whether the user asked for it by name. If not, it may be passed over where it cannot pay. */
  readonly acceleratorWanted?: boolean;
  /** Lives from one solve to the next, for a method to keep what an edit leaves valid. */
  readonly memory?: Map<string, unknown>;
  onProgress(progress: Progress): void;
  /** Whether anyone would draw an iterate with this relative error now. */
  wantsIterate(error: number): boolean;
  /** Takes over the arrays. */
  onIterate(fields: FlowFields): void;
}

export type MethodResult = FlowFields &
  Pick<
    SolveReport,
    'status' | 'unknowns' | 'iterations' | 'gpuIterations' | 'history' | 'residual' | 'notices'
  > & {
    /** Why `context.accelerator` did not finish the solve, as a clause. */
    readonly handover?: string;
    /** Why it was passed over, as a sentence. */
    readonly cpuReason?: string;
    readonly diagnostics?: readonly Diagnostic[];
    readonly adaptation?: readonly AdaptiveStep[];
    /** Why it has not converged, where the method knows: the text after "Not converged: ". */
    readonly failure?: string;
  };

/** The headings of method menus, in order. */
export const METHOD_GROUPS = [
  'Lowest-order mixed',
  'Higher-order mixed',
  'Multiscale',
  'Other discretisations',
  'Transient',
  'Made to fail',
] as const;

export interface Method {
  readonly id: string;
  readonly label: string;
  readonly description: string;
  /** The first heading by default. */
  readonly group?: (typeof METHOD_GROUPS)[number];
  /** False if cells do not balance by design. The imbalance is then reported, and is no stall. */
  readonly conservative?: boolean;
  /** True if it can join three or more cells at a face, and faces by table. */
  readonly joinsSheets?: boolean;
  /** True if it can join sheets that were meshed apart. Without these it never meets such meshes. */
  readonly joinsSeams?: boolean;
  /** True if it knows `Problem.fractures`. Otherwise it never meets a problem that has them. */
  readonly couplesFractures?: boolean;
  readonly options: OptionSchema;
  /** Whether these options let the method use `context.accelerator`. */
  runsOnGpu(options: OptionValues): boolean;
  /** True, or the reason why not. */
  accepts(problem: Problem): true | string;
  /** The problem is in standard form: no gravity, and a pressure fixed in every component. */
  solve(problem: Problem, context: MethodContext): Promise<MethodResult>;
  /** Present if it can step in time: it sets up for the first step, and then runs the clock. */
  march?(first: StepProblem, context: MethodContext, clock: Clock): Promise<void>;
}
