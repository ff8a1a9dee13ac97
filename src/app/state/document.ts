import { temporal } from 'zundo';
import { create } from 'zustand';
import type { Scene } from '../../scene/types.ts';

/** Imported files, by the names that the scene calls them. */
export type SceneFiles = ReadonlyMap<string, Uint8Array>;

export interface SceneDocument {
  readonly scene: Scene;
  readonly files: SceneFiles;
}

const UNDO_STEPS = 200;

/** Stands in until the first scene is open. It is neither solved nor shown. */
export const NO_SCENE: Scene = { version: 1, mesh: { grid: [1, 1] }, permeability: 1 };

/** Change it with `editScene` and `openScene`. The solver follows by itself. */
export const useDocument = create<SceneDocument>()(
  temporal((): SceneDocument => ({ scene: NO_SCENE, files: new Map() }), {
    limit: UNDO_STEPS,
    equality: sameDocument,
  }),
);

/** The scenes that were opened, as against those that an edit or an import made of them. */
export const openedScenes = new WeakSet<Scene>();

/** True while the stores hold a lesson's scene, and the user's own work is set aside. */
export const useLoan = create<boolean>(() => false);

export function sameDocument(a: Partial<SceneDocument>, b: Partial<SceneDocument>): boolean {
  return a.scene === b.scene && a.files === b.files;
}

export function currentScene(): Scene {
  return useDocument.getState().scene;
}

export function useScene<T>(select: (scene: Scene) => T): T {
  return useDocument(({ scene }) => select(scene));
}

/** The document with its undo history. */
export interface Checkpoint {
  readonly document: SceneDocument;
  readonly pastStates: Partial<SceneDocument>[];
  readonly futureStates: Partial<SceneDocument>[];
}

export function checkpoint(): Checkpoint {
  const { pastStates, futureStates } = useDocument.temporal.getState();
  // Copies, since zundo splices its own.
  return {
    document: useDocument.getState(),
    pastStates: [...pastStates],
    futureStates: [...futureStates],
  };
}

export function restore({ document, pastStates, futureStates }: Checkpoint): void {
  useDocument.setState(document);
  useDocument.temporal.setState({ pastStates: [...pastStates], futureStates: [...futureStates] });
}

/** Holds the state at the start of the gesture that is under way. */
export const useGesture = create<{ start?: Checkpoint }>(() => ({}));

export function inGesture(): boolean {
  return useGesture.getState().start !== undefined;
}

/**
 * Makes one undo step, or part of the gesture's. Keys set to `undefined` are removed.
 * If the result is not a valid scene, its message is shown and the edit is taken back.
 */
export function editScene(change: Partial<Scene> | ((scene: Scene) => Partial<Scene>)): void {
  const before = currentScene();
  const changes = typeof change === 'function' ? change(before) : change;
  const keys = Object.keys(changes) as (keyof Scene)[];
  if (keys.every((key) => changes[key] === before[key])) return;
  const scene = { ...before, ...changes };
  for (const key of keys) if (scene[key] === undefined) Reflect.deleteProperty(scene, key);
  useDocument.setState({ scene });
  if (inGesture()) useDocument.temporal.getState().pause();
}

/** Edits from now until `endGesture` make one undo step. */
export function beginGesture(): void {
  if (!inGesture()) useGesture.setState({ start: checkpoint() });
}

export function endGesture(): void {
  useDocument.temporal.getState().resume();
  useGesture.setState({ start: undefined });
}

/** Takes back the gesture's edits, and leaves no trace of them in the history. */
export function cancelGesture(): void {
  const { start } = useGesture.getState();
  if (start) restore(start);
  endGesture();
}

export function canUndo(): boolean {
  return useDocument.temporal.getState().pastStates.length > 0;
}

export function canRedo(): boolean {
  return useDocument.temporal.getState().futureStates.length > 0;
}

export function undo(): void {
  if (!inGesture()) useDocument.temporal.getState().undo();
}

export function redo(): void {
  if (!inGesture()) useDocument.temporal.getState().redo();
}
