import { InputError } from '../core/errors.ts';
import { type SolveHooks, solveProblem } from '../methods/solve-problem.ts';
import type { Frame } from '../problem/time.ts';
import type { Solution } from '../problem/types.ts';
import { builtAt } from './build/time.ts';
import { type BuildHooks, type BuiltScene, SceneBuilder } from './builder.ts';
import { type FileLoader, memoryLoader, SceneFiles } from './imports/files.ts';
import { isDarcy, requireDarcy } from './physics/choice.ts';
import type { PhysicsSceneResult } from './physics/run.ts';
import { type SceneSummary, summarise } from './summary.ts';
import type { PhysicsScene, Scene } from './types.ts';

export type { BuildHooks, BuiltScene, FileLoader, PhysicsSceneResult, SceneSummary };

export interface SceneHooks extends Omit<SolveHooks, 'memory'> {
  /** Called between building and solving, so that the rock can be drawn before the flow. */
  readonly onBuilt?: (built: BuiltScene) => void;
  /** Starts from nothing, and not from the last solve, so that the iterations can be compared. */
  readonly cold?: boolean;
  /** In a transient scene, is given the frames so far whenever there is a new one. */
  readonly onFrame?: (frames: readonly Frame[]) => void;
}

export interface SceneResult {
  readonly summary: SceneSummary;
  readonly built: BuiltScene;
  readonly solution: Solution;
  /** Of a transient scene. The rest then describes the last of them. */
  readonly frames?: readonly Frame[];
}

export type AnyResult = SceneResult | PhysicsSceneResult;

export function isPhysicsResult(result: AnyResult): result is PhysicsSceneResult {
  return result.built.physics !== undefined;
}

/**
 * Validates, builds and solves one scene after another, keeping whatever an edit leaves valid.
 * Calls run in the order they were made. Results share arrays: never modify or transfer them.
 */
export class SceneSession {
  /** The session's parsed files, for previews to share. */
  readonly files: SceneFiles;
  private readonly memory = new Map<string, unknown>();
  private readonly builder: SceneBuilder;
  /** Whose solves `memory` is of. */
  private physics: string | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** Without a loader, it knows only the files that a scene embeds. */
  constructor(loadFile: FileLoader = memoryLoader()) {
    this.files = new SceneFiles(loadFile);
    this.builder = new SceneBuilder(this.files);
  }

  build(scene: Scene, hooks?: BuildHooks): Promise<BuiltScene> {
    return this.inTurn(() => this.builder.build(scene, hooks));
  }

  /** For a scene of Darcy flow. */
  async solve(scene: Scene, hooks?: SceneHooks): Promise<SceneResult> {
    requireDarcy(scene, 'this tool');
    return (await this.solveAny(scene, hooks)) as SceneResult;
  }

  /** For a scene of any other physics. */
  async solvePhysics(scene: PhysicsScene, hooks?: SceneHooks): Promise<PhysicsSceneResult> {
    if (isDarcy(scene)) throw new InputError('physics: this needs one other than "darcy".');
    return (await this.solveAny(scene as Scene, hooks)) as PhysicsSceneResult;
  }

  solveAny(scene: Scene, { onBuilt, cold, ...hooks }: SceneHooks = {}): Promise<AnyResult> {
    return this.inTurn(async () => {
      const built = await this.builder.build(scene, hooks);
      onBuilt?.(built);
      const { memory } = this;
      if (cold || scene.physics !== this.physics) memory.clear();
      this.physics = scene.physics;
      if (built.physics) {
        const { runPhysics } = await import('./physics/run.ts');
        return runPhysics(built, built.physics, scene.solver, { ...hooks, memory });
      }
      if (built.evolution) {
        const { solveTransient } = await import('../methods/transient/solve-transient.ts');
        const { problem, evolution } = built;
        const frames = await solveTransient(problem, evolution, scene.solver, { ...hooks, memory });
        const solution = frames[frames.length - 1];
        const final = builtAt(built, solution);
        return { summary: summarise(final, solution), built: final, solution, frames };
      }
      const solution = await solveProblem(built.problem, scene.solver, { ...hooks, memory });
      return { summary: summarise(built, solution), built, solution };
    });
  }

  /** Call when `loadFile` would now give other bytes for a name that it has already served. */
  forgetFile(name: string): void {
    this.builder.forgetFile(name);
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}
