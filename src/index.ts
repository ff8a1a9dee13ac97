// The public library. Whatever is exported here is promised for good: see docs/library.md.
import { cellVelocities } from './analysis/velocity.ts';
import { InputError } from './core/errors.ts';
import type { NamedField, Progress } from './problem/types.ts';
import { baseName } from './scene/imports/files.ts';
import { SceneSession } from './scene/session.ts';
import type { SceneSummary } from './scene/summary.ts';
import type { Scene } from './scene/types.ts';

export { CancelledError, InputError } from './core/errors.ts';
export { describeCatalogue as listMethods } from './methods/describe.ts';
export { parseScene } from './scene/parse.ts';
export type { Progress, Scene, SceneSummary };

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
    mesh: {
      coordinates: mesh.coordinates,
      cellNodeStart: mesh.cells.nodeStart,
      cellNodes: mesh.cells.nodes,
      faceCellStart: mesh.faceStart,
      faceCells: mesh.faceCells,
      cellCentroids: mesh.cellCentroids,
      cellVolumes: mesh.cellVolumes,
    },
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
