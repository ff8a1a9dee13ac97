import type { Mesh } from '../../mesh/types.ts';
import type { PhysicsInfo } from '../../methods/physics/describe.ts';
import type { PhysicsProblem, PhysicsReport, PhysicsSolution } from '../../problem/physics.ts';
import type { Frame } from '../../problem/time.ts';
import type { FlowFields, Problem, Progress, Solution, SolveReport } from '../../problem/types.ts';
import type { PhysicsSummary } from '../../scene/physics/summary.ts';
import type { BuiltScene } from '../../scene/session.ts';
import type { Scene, SolverSpec } from '../../scene/types.ts';
import type { UnitLabels, Units } from '../../scene/units.ts';
import type { Arrow, Lattice } from '../../view/arrows.ts';
import type { ColourMapId } from '../../view/colour-maps.ts';
import type { DisplayField, Range } from '../../view/fields.ts';
import type { Deformation, PhysicsPictures } from '../../view/physics/pictures.ts';
import type { PlaneGeometry } from '../../view/plane-geometry.ts';
import type { Point } from '../../view/projection.ts';

export type Quantity = keyof UnitLabels;

/** The first argument of each function that a feature's `worker.ts` exports. */
export interface QueryContext {
  /** The newest scene that proved valid. */
  readonly scene: Scene;
  readonly built: BuiltScene;
  readonly problem: Problem;
  /** The newest iterate, or the solution. Absent until there is one. */
  readonly fields?: FlowFields;
  /** Absent while the solve runs. */
  readonly solution?: Solution;
  /** Of a physics other than Darcy's. `solution` is then absent, and `fields` is its flow, if any. */
  readonly physics?: {
    readonly problem: PhysicsProblem;
    /** These are absent while the solve runs. */
    readonly solution?: PhysicsSolution;
    readonly summary?: PhysicsSummary;
    readonly pictures?: PhysicsPictures;
  };
  /** Of a transient scene, the frames so far. The fields and the problem are those of one of them. */
  readonly frames?: readonly Frame[];
  /** Over all those frames, so that colours hold still. */
  readonly pressureRange?: Range;
  /** The newest context on this mesh that had fields. In a drag it is a moment older. */
  readonly pictured?: QueryContext;
  /** Fires on the next edit. */
  readonly signal: AbortSignal;
  loadFile(name: string): Promise<Uint8Array>;
  /** Stops any solve, and shows this solution of `problem`, found elsewhere, in its place. */
  adopt(solution: Solution): void;
  /** Pictures other fields of `problem`, until the next result or a call with none. Queries have it. */
  preview?(preview: Preview | undefined): void;
}

export interface Preview {
  readonly fields: FlowFields;
  /** Says what they are, beside the totals. */
  readonly label: string;
}

export interface FieldSource {
  /** `FEATURE/NAME` of a function in that feature's `worker.ts`, which returns a `Field`. */
  readonly query: string;
  /** It runs once the context has this, and again whenever that changes. */
  readonly needs: 'problem' | 'fields' | 'solution';
  /** Gives its second argument. It runs again when that changes. */
  argument?(): unknown;
}

export interface Submission {
  readonly revision: number;
  /** Not yet validated. When `opening`, it may also be the bytes or the text of a scene file. */
  readonly scene: unknown;
  readonly opening: boolean;
  /** Changes whenever the files do. */
  readonly filesVersion: number;
  /** Whether more edits are expected, as in a drag. */
  readonly live: boolean;
  /** Whether to pass over the last solve's answer, as a lesson that counts iterations must. */
  readonly cold: boolean;
  readonly backend?: SolverSpec['backend'];
}

/** What is on show. The worker prepares nothing else. */
export interface Wishes {
  readonly field?: Omit<FieldSource, 'argument'> & { id: string; argument: unknown };
  /** Of the frame to show; the newest by default. */
  readonly time?: number;
  readonly contours?: boolean;
  readonly arrows?: Lattice;
}

/** A stretch of boundary with one name. */
export interface BoundaryPiece {
  readonly name: string;
  /** Polylines of x, y; none unless the mesh is plane. */
  readonly lines: readonly Float64Array[];
  /** Where its label belongs, and the outward normal there. */
  readonly anchor?: { readonly at: Point; readonly normal: Point };
}

/** What the interface knows of a physics other than Darcy's. */
export interface PhysicsModel extends PhysicsInfo {
  /** Which of Darcy's things it has a use for: see `Scope`. */
  readonly scopes: Readonly<Record<'drive' | 'rock' | 'wells' | 'flow', boolean>>;
  /** What can be coloured of the fields that any of its methods gives. */
  readonly measures: readonly {
    readonly id: string;
    readonly label: string;
    readonly family: { readonly id: string; readonly label: string; readonly part: string };
    readonly colourMap: ColourMapId;
  }[];
  /** Of each coefficient under the strokes. */
  readonly ranges: Readonly<Record<string, Range>>;
}

/** It has a mass imbalance if the solution has a flow. */
export type OtherReport = PhysicsReport & Pick<PhysicsSummary, 'massImbalance'>;

/** What the interface knows of the newest valid scene. */
export interface Model {
  readonly scene: Scene;
  /** The same object for as long as edits leave the mesh alone. */
  readonly mesh: Mesh;
  /** Absent for a solid or a curved surface. */
  readonly geometry?: PlaneGeometry;
  readonly boundaries: readonly BoundaryPiece[];
  /** Of the rock under the strokes. */
  readonly permeabilityRange: Range;
  readonly units: Units;
  readonly physics?: PhysicsModel;
}

export type Totals = Pick<SolveReport, 'inflow' | 'outflow' | 'flow'>;

/** Each part is replaced on its own, as its wish or its data changes. */
export interface Drawing {
  readonly field?: DisplayField & { readonly id: string };
  readonly contours?: DisplayField;
  readonly arrows?: readonly Arrow[];
  readonly deformation?: Deformation;
  readonly totals?: Totals;
  /** The label of the preview that the other parts are of, if they are not of the solve. */
  readonly preview?: string;
}

/** Where a transient run stands. */
export interface FrameState {
  /** Of the frames so far, and which of them is on show. */
  readonly times: readonly number[];
  readonly index: number;
  readonly end: number;
}

export interface Failure {
  /** The error's class, such as `InputError`. */
  readonly name: string;
  readonly message: string;
  /** The error's own properties that hold plain data. */
  readonly details: Readonly<Record<string, unknown>>;
}

/** A mesh and its geometry are left out when the last model had the same. */
export type ModelUpdate = Omit<Model, 'mesh'> & { readonly mesh?: Mesh };

export type SolverEvent =
  | { type: 'progress'; revision: number; progress: Progress }
  | { type: 'built'; revision: number; model: ModelUpdate }
  | { type: 'drawn'; drawing: Drawing }
  // The report comes once the run has ended, as a new object for each frame, so that analyses follow.
  | { type: 'frame'; frame: FrameState; report?: SolveReport }
  | { type: 'undrawable'; message: string }
  // An adopted solution has no revision.
  | { type: 'solved'; revision?: number; report: SolveReport | OtherReport }
  | { type: 'failed'; revision: number; failure: Failure };
