// The public library. Whatever is exported here is promised for good: see docs/library.md.
import { centreValues } from './analysis/measures.ts';
import { seedAt } from './analysis/streamlines/seeds.ts';
import { InputError } from './core/errors.ts';
import { findRecord } from './core/options.ts';
import type { Mesh } from './mesh/types.ts';
import { provideWorkers } from './methods/mhm/engine/workers.ts';
import { COMPONENTS } from './problem/physics.ts';
import type { FlowFields, NamedField, Progress } from './problem/types.ts';
import { cellVelocities } from './problem/velocity.ts';
import { baseName } from './scene/imports/files.ts';
import { isDarcy } from './scene/physics/choice.ts';
import type { PhysicsSummary } from './scene/physics/summary.ts';
import { type BuiltScene, SceneSession } from './scene/session.ts';
import type { SceneSummary } from './scene/summary.ts';
import type { PhysicsScene, Scene } from './scene/types.ts';
import type { UpscaleSettings, Upscaling } from './scene/upscale/types.ts';

export { CancelledError, InputError } from './core/errors.ts';
export { describeCatalogue as listMethods } from './methods/describe.ts';
export { parseScene } from './scene/parse.ts';
export type {
  PhysicsScene,
  PhysicsSummary,
  Progress,
  Scene,
  SceneSummary,
  UpscaleSettings,
  Upscaling,
};

provideWorkers(async () =>
  typeof globalThis.process?.getBuiltinModule === 'function'
    ? (await import('./cli/threads.ts')).nodeThreads()
    : undefined,
);

export interface SolveSceneOptions {
  /** The contents of the files that the scene names, by path or by file name. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
  /** In Node, the folder where other files are looked for: the working directory by default. */
  readonly directory?: string;
  /** Aborting rejects the solve with `CancelledError`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The summary that `darcylab solve --json` prints, with the mesh and the fields on it. */
export interface SceneSolution extends SceneSummary {
  /** The relative residual before the first iteration and after each one. */
  readonly history: readonly number[];
  readonly mesh: {
    /** x, y, z of each node. */
    readonly coordinates: Float64Array;
    /** Cell c has the nodes `cellNodes[cellNodeStart[c]]` up to `cellNodeStart[c + 1]`. */
    readonly cellNodeStart: Int32Array;
    readonly cellNodes: Int32Array;
    /** Face f has the cells `faceCells[faceCellStart[f]]` up to `faceCellStart[f + 1]`. */
    readonly faceCellStart: Int32Array;
    readonly faceCells: Int32Array;
    /** x, y, z of each cell. */
    readonly cellCentroids: Float64Array;
    readonly cellVolumes: Float64Array;
  };
  readonly fields: {
    /** On each cell. */
    readonly pressure: Float64Array;
    /** x, y, z of the Darcy velocity at the centre of each cell. */
    readonly velocity: Float64Array;
    /**
     * The total through each face, positive out of its first cell. After the faces come those with
     * three or more cells again, in order: what enters each cell after the first.
     */
    readonly flux: Float64Array;
    /** What the method adds, by id: one value for each cell or for each node. */
    readonly named: Readonly<Record<string, Pick<NamedField, 'label' | 'at' | 'values'>>>;
  };
  /** Of a scene with fractures: their cells, and then those of any channels. */
  readonly fractureCells?: Pick<
    SceneSolution['mesh'],
    'coordinates' | 'cellNodeStart' | 'cellNodes' | 'cellCentroids' | 'cellVolumes'
  > & {
    /** The cells of each of `fractures`. */
    readonly members: readonly Int32Array[];
    /** `pressure`, `aperture`, `permeability`, `exchange`, and x, y, z of the `flow` along each. */
    readonly values: Readonly<Record<string, Float64Array>>;
  };
  /** Of a transient scene: the time of each frame, from 0. `fields` is the last frame. */
  readonly times?: readonly number[];
  readonly frames?: readonly Pick<SceneSolution['fields'], 'pressure' | 'flux'>[];
}

/**
 * Validates and solves a scene. Bad input rejects with `InputError`. A solve that stalls resolves,
 * with `converged` false.
 */
export async function solveScene(
  scene: Scene,
  options: SolveSceneOptions = {},
): Promise<SceneSolution> {
  if (!isDarcy(scene)) {
    throw new InputError('physics: solveScene is for Darcy flow. Give this scene to solvePhysics.');
  }
  const { signal, onProgress } = options;
  const session = new SceneSession((name) => loadFile(name, options));
  const { summary, built, solution, frames } = await session.solve(scene, { signal, onProgress });
  const { mesh } = built.problem;
  const { pressure, flux, named = [], report } = solution;
  return {
    ...summary,
    history: report.history,
    ...(frames && {
      times: frames.map(({ time }) => time),
      frames: frames.map((frame) => ({ pressure: frame.pressure, flux: frame.flux })),
    }),
    ...(solution.layers?.length && { fractureCells: await plainFractures(built, solution) }),
    mesh: plainMesh(mesh),
    fields: {
      pressure,
      velocity: cellVelocities(mesh, flux, solution.interior),
      flux,
      named: Object.fromEntries(
        named.map(({ id, label, at, values }) => [id, { label, at, values }]),
      ),
    },
  };
}

/** The summary that `darcylab solve --json` prints for another physics, with its fields. */
export interface PhysicsSceneSolution extends PhysicsSummary {
  readonly mesh: SceneSolution['mesh'];
  /**
   * Each field at the centre of each cell: one number for a scalar, two for a complex value, x, y, z
   * for a vector, and nine for a tensor, row by row.
   */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** A field at the point x, y, z, in its full degree; nothing outside the mesh. */
  sample(field: string, point: ArrayLike<number>): Float64Array | undefined;
}

/** As `solveScene`, for a scene whose `physics` is not Darcy's. */
export async function solvePhysics(
  scene: PhysicsScene,
  options: SolveSceneOptions = {},
): Promise<PhysicsSceneSolution> {
  const { signal, onProgress } = options;
  const session = new SceneSession((name) => loadFile(name, options));
  const { summary, problem, solution } = await session.solvePhysics(scene, { signal, onProgress });
  const { mesh } = problem;
  const { fields } = solution.report;
  return {
    ...summary,
    mesh: plainMesh(mesh),
    values: Object.fromEntries(
      fields.map((field) => [field.id, centreValues(mesh, field, solution.fields[field.id])]),
    ),
    sample(id, point) {
      const value = new Float64Array(COMPONENTS[findRecord(fields, id, 'field').type]);
      const seed = seedAt(
        mesh,
        [0, 1, 2].map((axis) => point[axis] ?? 0),
      );
      if (seed) solution.fields[id].sample(seed.cell, seed.local, value);
      return seed && value;
    },
  };
}

/** Bounds a scene's homogenised permeability or, given a grid, upscales it to a coarse scene. */
export async function upscaleScene(
  scene: Scene,
  options: SolveSceneOptions & UpscaleSettings = {},
): Promise<Upscaling> {
  const { signal, onProgress } = options;
  const { upscale } = await import('./scene/upscale/index.ts');
  const session = new SceneSession((name) => loadFile(name, options));
  return upscale(session, scene, options, { signal, onProgress });
}

function plainMesh(mesh: Mesh): SceneSolution['mesh'] {
  return {
    coordinates: mesh.coordinates,
    cellNodeStart: mesh.cells.nodeStart,
    cellNodes: mesh.cells.nodes,
    faceCellStart: mesh.faceStart,
    faceCells: mesh.faceCells,
    cellCentroids: mesh.cellCentroids,
    cellVolumes: mesh.cellVolumes,
  };
}

async function plainFractures(
  built: BuiltScene,
  solution: FlowFields,
): Promise<SceneSolution['fractureCells']> {
  const { mesh, arrays } = (await import('./scene/exports/fractures.ts')).fractureCells(
    built,
    solution,
  );
  const { coordinates, cellNodeStart, cellNodes, cellCentroids, cellVolumes } = plainMesh(mesh);
  return {
    ...{ coordinates, cellNodeStart, cellNodes, cellCentroids, cellVolumes },
    members: mesh.regions.map(({ members }) => members),
    values: Object.fromEntries(arrays.map(({ name, values }) => [name, values])),
  };
}

async function loadFile(
  name: string,
  { files = {}, directory = '.' }: SolveSceneOptions,
): Promise<Uint8Array> {
  const key = [name, baseName(name)].find((candidate) => Object.hasOwn(files, candidate));
  if (key !== undefined) {
    const content = files[key];
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  }
  if (!globalThis.process?.getBuiltinModule) {
    throw new InputError(`the scene needs the file "${name}": pass its content in "files".`);
  }
  const { folderLoader } = await import('./cli/disk.ts');
  return folderLoader(directory)(name);
}
