import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import type { Scene } from '../../../scene/types.ts';
import { currentScene, dismissNotice, notify, useDocument, useView } from '../../api.ts';
import { NO_SCENE, openedScenes, useLoan } from '../../state/document.ts';
import { leaveAddress } from '../share/address.ts';
import { currentWork, saveAsFile } from './current.ts';
import { titleOf, type Work } from './records.ts';
import { newKey, storeWork, tidy } from './store.ts';
import { writeNote } from './tab.ts';

/** One line of work: a scene as it was opened, and every edit that follows from it. */
interface Thread {
  readonly key: string;
  edited: boolean;
}

export interface Unsaved extends Work {
  readonly edited: boolean;
  /** Why the store refused it. */
  readonly fault?: string;
}

/** A change is written at once; those that follow it wait this long. */
const PAUSE_MS = 300;
const FAILURE_NOTICE = 'autosave';

/** What the store does not yet hold, by key, and the key of the work on show. */
export const useAutosave = create<{ unsaved: ReadonlyMap<string, Unsaved>; current?: string }>(
  () => ({ unsaved: new Map() }),
);

/** The keys that this page may write. No two pages share one, so no tab overwrites another. */
const owned = new Map<string, Thread>();
/** Lets undo lead back into the thread that a scene belongs to. */
const threads = new WeakMap<Scene, Thread>();
const waiting = new Set<string>();
let thread = newThread();
let pause: ReturnType<typeof setTimeout> | undefined;

function newThread(key = newKey('work'), edited = false): Thread {
  const made = { key, edited };
  owned.set(key, made);
  return made;
}

/** Takes over a record that this tab wrote before it was reloaded. */
export function inherit(key: string, edited: boolean): void {
  newThread(key, edited);
}

/** Says that the scene just opened is the work under `key`. Another page's is continued as a copy. */
export function resume(key: string): void {
  if (!thread.edited) setUnsaved(thread.key, undefined);
  thread = owned.get(key) ?? thread;
  threads.set(currentScene(), thread);
  useAutosave.setState({ current: key });
  writeNote('work', key);
  leaveAddress();
}

export function forget(key: string): Promise<void> {
  setUnsaved(key, undefined);
  return tidy(key);
}

/** The first scene is not stored until it or its view changes, so a mere visit leaves no trace. */
export function startAutosave(): void {
  threads.set(currentScene(), thread);
  useDocument.subscribe(({ scene }) => {
    if (useLoan.getState()) return;
    const known = threads.get(scene);
    if (known) thread = known;
    else if (openedScenes.has(scene)) thread = newThread();
    else thread.edited = true;
    threads.set(scene, thread);
    record();
  });
  useView.subscribe(record);

  document.addEventListener('visibilitychange', flush);
  addEventListener('beforeunload', (event) => {
    flush();
    if ([...useAutosave.getState().unsaved.values()].some(({ edited }) => edited)) {
      event.preventDefault();
    }
  });
  addEventListener('pagehide', () => writeNote('released', thread.key));
  addEventListener('pageshow', () => writeNote('released'));
}

function record(): void {
  if (currentScene() === NO_SCENE || useLoan.getState()) return;
  const { key, edited } = thread;
  const { fault } = useAutosave.getState().unsaved.get(key) ?? {};
  setUnsaved(key, { ...currentWork(), edited, fault });
  useAutosave.setState({ current: key });
  writeNote('work', key);
  waiting.add(key);
  // A task later, when a scene that is being opened has its view too.
  pause ??= setTimeout(flush);
}

function flush(): void {
  clearTimeout(pause);
  pause = waiting.size > 0 ? setTimeout(flush, PAUSE_MS) : undefined;
  for (const key of waiting) void write(key);
  waiting.clear();
}

async function write(key: string): Promise<void> {
  const work = useAutosave.getState().unsaved.get(key);
  if (!work) return;
  try {
    await storeWork(key, work, work.edited);
  } catch (error) {
    return onFailure(key, error);
  }
  if (key === thread.key) leaveAddress();
  if (useAutosave.getState().unsaved.get(key) === work) setUnsaved(key, undefined);
  if (work.fault) dismissNotice(FAILURE_NOTICE);
  // What is left over now is cleared away another time.
  if (!work.edited) await tidy().catch(() => {});
}

function onFailure(key: string, error: unknown): void {
  const work = useAutosave.getState().unsaved.get(key);
  if (!work?.edited) return setUnsaved(key, undefined);
  const fault =
    error instanceof Error && error.name === 'QuotaExceededError'
      ? 'This browser’s storage is full. Deleting work under File › Recent makes room.'
      : `This browser refuses to store it (${messageOf(error ?? 'no reason given').replace(/\.$/, '')}).`;
  setUnsaved(key, { ...work, fault });
  if (work.fault) return;
  notify(fault, {
    key: FAILURE_NOTICE,
    tone: 'error',
    title: `“${titleOf(work.scene)}” is not being saved`,
    action: {
      label: 'Save as a file',
      run: () => void saveAsFile(useAutosave.getState().unsaved.get(key) ?? work),
    },
  });
}

function setUnsaved(key: string, work: Unsaved | undefined): void {
  const unsaved = new Map(useAutosave.getState().unsaved);
  if (work) unsaved.set(key, work);
  else unsaved.delete(key);
  useAutosave.setState({ unsaved });
}
