import { type SolveHooks, solveProblem } from '../methods/solve-problem.ts';
import type { Solution } from '../problem/types.ts';
import { type BuildHooks, type BuiltScene, SceneBuilder } from './builder.ts';
import { type FileLoader, SceneFiles } from './imports/files.ts';
import { type SceneSummary, summarise } from './summary.ts';
import type { Scene } from './types.ts';

export type { BuildHooks, BuiltScene, FileLoader, SceneSummary };

export interface SceneHooks extends Omit<SolveHooks, 'memory'> {
  /** Called between building and solving, so that the rock can be drawn before the flow. */
  readonly onBuilt?: (built: BuiltScene) => void;
}

export interface SceneResult {
  readonly summary: SceneSummary;
  readonly built: BuiltScene;
  readonly solution: Solution;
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
  private queue: Promise<unknown> = Promise.resolve();

  constructor(loadFile: FileLoader) {
    this.files = new SceneFiles(loadFile);
    this.builder = new SceneBuilder(this.files);
  }

  build(scene: Scene, hooks?: BuildHooks): Promise<BuiltScene> {
    return this.inTurn(() => this.builder.build(scene, hooks));
  }

  solve(scene: Scene, { onBuilt, ...hooks }: SceneHooks = {}): Promise<SceneResult> {
    return this.inTurn(async () => {
      const built = await this.builder.build(scene, hooks);
      onBuilt?.(built);
      const { memory } = this;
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
