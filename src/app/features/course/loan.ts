// A lesson borrows the app's own stage. The user's scene, view, tool and undo history are set
// aside meanwhile, and nothing is autosaved.
import { applyChanges, type Change } from '../../../lessons/changes.ts';
import type { Scene } from '../../../scene/types.ts';
import {
  cancelSolve,
  chooseTool,
  currentScene,
  endGesture,
  type Failure,
  navigate,
  openScene,
  type SceneFiles,
  solveAgain,
  useDocument,
  useView,
  useWorkspace,
} from '../../api.ts';
import { firstSceneSettled } from '../../shell/first-scene.ts';
import {
  type Checkpoint,
  checkpoint,
  editScene,
  NO_SCENE,
  openedScenes,
  restore,
  useLoan,
} from '../../state/document.ts';
import { inLesson } from './address.ts';

interface SetAside {
  readonly work: Checkpoint;
  readonly view: ReturnType<typeof useView.getState>;
  readonly tool: string;
}

/** A lesson's scenes hold their own data. This very object marks a document as a lesson's. */
const LESSON_FILES: SceneFiles = new Map();

let aside: SetAside | undefined;

/** Resolves once the scene has proved valid, or else to what is wrong. */
export async function showScene(scene: Scene, tool: string): Promise<Failure | undefined> {
  await firstSceneSettled();
  if (!inLesson()) return undefined;
  aside ??= { work: checkpoint(), view: useView.getState(), tool: useWorkspace.getState().tool };
  useLoan.setState(true);
  chooseTool(tool);
  const failure = await openScene(scene, LESSON_FILES, { quiet: true });
  if (aside) useDocument.temporal.getState().clear();
  return failure;
}

export function changeStage(changes: readonly Change[]): void {
  if (useDocument.getState().files !== LESSON_FILES) return;
  const before = currentScene();
  const { view, ...scene } = applyChanges({ ...before, view: useView.getState() }, changes);
  const removed = Object.fromEntries(Object.keys(before).map((key) => [key, undefined]));
  editScene({ ...removed, ...scene });
  useView.setState(view ?? {}, true);
}

function giveBack({ work, view, tool }: SetAside): void {
  aside = undefined;
  endGesture();
  cancelSolve();
  restore(work);
  useView.setState(view, true);
  chooseTool(tool);
  useLoan.setState(false);
  solveAgain();
}

/** Leaves the lesson with the scene on the stage, as if it had been opened over the user's own. */
export function keepScene(): void {
  if (!aside) return;
  const { work, tool } = aside;
  const { files } = useDocument.getState();
  aside = undefined;
  useLoan.setState(false);
  const scene = { ...currentScene() };
  openedScenes.add(scene);
  useDocument.setState({ scene, files: files === LESSON_FILES ? new Map() : files });
  const pastStates = work.document.scene === NO_SCENE ? [] : [...work.pastStates, work.document];
  // Once the history has recorded the change that brought us here.
  queueMicrotask(() => useDocument.temporal.setState({ pastStates, futureStates: [] }));
  chooseTool(tool);
  navigate('');
}

useWorkspace.subscribe(() => aside && !inLesson() && giveBack(aside));
// A file that the user opens during a lesson is their work, and must be saved as such.
useDocument.subscribe(({ files }, before) => {
  if (files !== LESSON_FILES && files !== before.files) keepScene();
});
