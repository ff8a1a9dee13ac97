import { transfer } from 'comlink';
import { CancelledError, InputError, messageOf } from '../../../core/errors.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Frame } from '../../../problem/time.ts';
import type { Progress, Solution } from '../../../problem/types.ts';
import { builtAt } from '../../../scene/build/time.ts';
import { parseScene, readScene } from '../../../scene/parse.ts';
import { isDarcy } from '../../../scene/physics/choice.ts';
import { type BuiltScene, isPhysicsResult, SceneSession } from '../../../scene/session.ts';
import type { Scene } from '../../../scene/types.ts';
import type {
  Failure,
  Preview,
  QueryContext,
  SolverEvent,
  Submission,
  Wishes,
} from '../protocol.ts';
import { type Emit, Illustrator } from './illustrator.ts';
import { describeModel } from './model.ts';
import { loadQuery } from './queries.ts';
import { Scheduler, type Turn } from './scheduler.ts';
import { pressureRange, Timeline } from './timeline.ts';

const PROGRESS_INTERVAL_MS = 60;
/** In a drag, iterates rougher than this residual would flicker. They are shown only when late. */
const STEADY_RESIDUAL = 3e-3;
const LATE_MS = 600;
/** While a run goes on, drawing its frames may take this share of the time, and no more often. */
const FRAME_SHARE = 0.25;
const FRAME_INTERVAL_MS = 100;

/** Builds and solves the scenes that it is given, and tells its listener how that goes. */
export class Solver {
  private readonly emit: Emit;
  private readonly loadFile: (filesVersion: number, name: string) => Promise<Uint8Array>;
  private readonly illustrator: Illustrator;
  private readonly scheduler = new Scheduler<Submission>((job, turn) => this.run(job, turn));
  private session: { filesVersion: number; scenes: SceneSession } | undefined;
  private context: QueryContext | undefined;
  private pictured: QueryContext | undefined;
  private timeline: Timeline | undefined;
  private wishedTime: number | undefined;
  private newest = 0;
  /** What a preview has taken the place of. */
  private covered: QueryContext | undefined;
  private untilEdit = new AbortController();
  private sentMesh: Mesh | undefined;

  constructor(listener: (event: SolverEvent) => void, loadFile: Solver['loadFile']) {
    this.emit = (event, buffers = []) => listener(transfer(event, buffers as Transferable[]));
    this.loadFile = loadFile;
    this.illustrator = new Illustrator(this.emit);
  }

  submit(submission: Submission): void {
    this.newest = submission.revision;
    this.untilEdit.abort();
    this.untilEdit = new AbortController();
    this.scheduler.submit(submission);
  }

  hurry(): void {
    this.scheduler.hurry();
  }

  cancel(): void {
    this.scheduler.cancel();
  }

  wish(wishes: Wishes): Promise<void> {
    this.wishedTime = wishes.time;
    this.timeline?.seek(wishes.time);
    return this.illustrator.wish(wishes);
  }

  async query(path: string, ...parameters: unknown[]): Promise<unknown> {
    const { signal } = this.untilEdit;
    const query = await loadQuery(path);
    if (!this.context) throw new Error('No scene is open yet.');
    const preview = (shown: Preview | undefined): void => this.preview(shown);
    return query({ ...this.context, signal, preview }, ...parameters);
  }

  private preview(preview: Preview | undefined): void {
    const base = this.covered ?? (preview && this.context);
    if (!base) return;
    this.show(preview ? { ...base, fields: preview.fields } : base, preview?.label);
    this.covered = preview && base;
  }

  private async run(submission: Submission, turn: Turn): Promise<void> {
    const { revision } = submission;
    try {
      await this.solve(submission, turn);
    } catch (error) {
      if (error instanceof CancelledError) return;
      this.emit({ type: 'failed', revision, failure: describeFailure(error) });
    }
  }

  private async solve(submission: Submission, { signal, pictured }: Turn): Promise<void> {
    const { revision, filesVersion, backend, live } = submission;
    const started = performance.now();
    const loadFile = (name: string): Promise<Uint8Array> => this.loadFile(filesVersion, name);
    if (this.session?.filesVersion !== filesVersion) {
      this.session = { filesVersion, scenes: new SceneSession(loadFile) };
    }
    const { scenes } = this.session;
    const report = this.progressReporter(revision);
    const scene = await sceneOf(submission);
    const other = isDarcy(scene) ? undefined : await import('./physics.ts');

    let built: BuiltScene;
    let accepted = false;
    let adopted = false;
    let residual = Infinity;
    let frameDue = started + (live ? LATE_MS : FRAME_INTERVAL_MS);
    const show = (results: Partial<QueryContext>): void => {
      const { problem } = built;
      const { signal } = this.untilEdit;
      const physics = built.physics && { problem: built.physics.problem };
      this.show({ scene, built, problem, physics, signal, loadFile, adopt, ...results });
    };
    const adopt = (solution: Solution): void => {
      if (revision !== this.newest) throw new InputError('the scene has changed in the meantime.');
      adopted = true;
      this.scheduler.cancel();
      show({ fields: solution, solution });
      this.emit({ type: 'solved', report: solution.report });
    };
    const startTimeline = (end: number): Timeline =>
      new Timeline(end, (frame, frames, state, report) => {
        const { problem } = frame;
        const run = { frames, pressureRange: pressureRange(frames), built: builtAt(built, frame) };
        show({ ...run, problem, fields: frame, solution: frame });
        this.emit({ type: 'frame', frame: state, report });
      });
    const onFrame = (frames: readonly Frame[]): void => {
      const now = performance.now();
      if (now < frameDue || signal.aborted) return;
      this.timeline?.update(frames, this.wishedTime);
      frameDue = now + Math.max(FRAME_INTERVAL_MS, (performance.now() - now) / FRAME_SHARE);
      pictured();
    };
    const result = await scenes.solveAny(
      backend ? { ...scene, solver: { ...scene.solver, backend } } : scene,
      {
        signal,
        cold: submission.cold,
        onFrame,
        onBuilt: (result) => (built = result),
        onProgress: (progress) => {
          // A problem that reaches assembly has passed every check.
          if (progress.stage === 'assembling' && !accepted) {
            accepted = true;
            const physics = built.physics && other?.describe(built.physics);
            const model = { ...describeModel(scene, built, this.sentMesh), physics };
            const { positions, owners } = model.geometry ?? {};
            const buffers = positions && owners && [positions.buffer, owners.buffer];
            this.sentMesh = built.problem.mesh;
            this.emit({ type: 'built', revision, model }, buffers);
            this.timeline = built.evolution && startTimeline(built.evolution.end);
            show({});
          }
          residual = progress.history?.at(-1) ?? residual;
          report(progress);
        },
        onIterate: (fields) => {
          const rough = residual > STEADY_RESIDUAL && performance.now() - started < LATE_MS;
          if (signal.aborted || (live && rough)) return;
          show({ fields });
          pictured();
        },
      },
    );
    if (adopted) return;
    if (isPhysicsResult(result)) {
      const { notices, massImbalance } = result.summary;
      show({ ...other?.solved(result) });
      const report = { ...result.solution.report, notices, massImbalance };
      return this.emit({ type: 'solved', revision, report });
    }
    const { solution, summary, frames } = result;
    const final = { ...solution.report, notices: summary.notices };
    if (frames) this.timeline?.update(frames, this.wishedTime, final);
    else show({ fields: solution, solution });
    this.emit({ type: 'solved', revision, report: final });
  }

  private show(context: QueryContext, preview?: string): void {
    if (preview || this.covered) this.emit({ type: 'drawn', drawing: { preview } });
    this.covered = undefined;
    if (context.fields || context.physics?.solution) this.pictured = context;
    else if (
      this.pictured?.problem.mesh !== context.problem.mesh ||
      this.pictured.scene.physics !== context.scene.physics
    )
      this.pictured = undefined;
    this.context = { ...context, pictured: this.pictured };
    this.illustrator.show(this.context);
  }

  private progressReporter(revision: number): (progress: Progress) => void {
    let last = { stage: '', time: 0 };
    return (progress) => {
      const time = performance.now();
      if (progress.stage === last.stage && time - last.time < PROGRESS_INTERVAL_MS) return;
      last = { stage: progress.stage, time };
      this.emit({ type: 'progress', revision, progress });
    };
  }
}

/** An edit needs no parsing here: the session checks what has changed. */
async function sceneOf({ scene, opening }: Submission): Promise<Scene> {
  if (!opening) return scene as Scene;
  return typeof scene === 'string' || scene instanceof Uint8Array
    ? readScene(scene)
    : parseScene(scene);
}

function describeFailure(error: unknown): Failure {
  const name = error instanceof Error ? error.name : 'Error';
  return {
    name,
    message: messageOf(error),
    details: JSON.parse(JSON.stringify({ ...Object(error) })),
  };
}
