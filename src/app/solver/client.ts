import { proxy } from 'comlink';
import { create } from 'zustand';
import type { SolveReport } from '../../problem/types.ts';
import type { SolverSpec } from '../../scene/types.ts';
import {
  type Checkpoint,
  checkpoint,
  currentScene,
  inGesture,
  NO_SCENE,
  openedScenes,
  restore,
  sameDocument,
  type SceneDocument,
  type SceneFiles,
  useDocument,
  useGesture,
  useLoan,
} from '../state/document.ts';
import { dismissNotice, notify } from '../state/notices.ts';
import { acceptModel, useResults } from '../state/results.ts';
import { useView } from '../state/view.ts';
import { solver } from './connection.ts';
import { loadFile, versionOf } from './files.ts';
import type { Failure, Model, ModelUpdate, OtherReport, SolverEvent } from './protocol.ts';
import { announceReport } from './report-notices.ts';

export interface OpenOptions {
  /** Keeps the camera and layers, as for an import into the current scene. */
  readonly keepView?: boolean;
  /** Leaves it to the caller to tell of a failure. */
  readonly quiet?: boolean;
  /** Files that are not given are fetched relative to this. */
  readonly baseUrl?: string;
}

/** A scene on its way through the worker: an edit, or one that becomes the document if it is valid. */
type Request =
  | { readonly state: Checkpoint; readonly retreat?: boolean }
  | { readonly files: SceneFiles; readonly options: OpenOptions; settle(failure?: Failure): void };

const FAILURE_NOTICE = 'scene';
const SUPERSEDED: Failure = { name: 'CancelledError', message: 'Cancelled.', details: {} };

/** `?backend=` overrules the scene until the user chooses. */
export const useBackendOverride = create<{ backend?: SolverSpec['backend'] }>(() => ({}));

const requests = new Map<number, Request>();
let newest = 0;
let submitted: SceneDocument = useDocument.getState();
let lastGood: Checkpoint | undefined;
/** The document that proved bad during the gesture, which may yet mend it. */
let badInGesture: SceneDocument | undefined;

/** Makes the worker follow the document. */
export function connectSolver(): void {
  void solver.connect(proxy(receive), proxy(loadFile));
  // After the current task's edits, and once zundo has recorded them.
  useDocument.subscribe(() =>
    queueMicrotask(() => {
      if (!sameDocument(submitted, useDocument.getState())) solveAgain();
    }),
  );
  useGesture.subscribe(({ start }) => {
    if (start) return;
    if (badInGesture === useDocument.getState()) retreat();
    else void solver.hurry();
  });
}

/**
 * Opens a scene (an object, or a file's text or bytes) as one undo step, once it has proved valid.
 * Resolves before the solve ends: to nothing, or to what is wrong, and then the last good one stays.
 */
export function openScene(
  scene: unknown,
  files: SceneFiles = new Map(),
  options: OpenOptions = {},
): Promise<Failure | undefined> {
  return new Promise((settle) =>
    send(scene, versionOf(files, options.baseUrl), { files, options, settle }),
  );
}

export function solveAgain(retreat = false): void {
  submitted = useDocument.getState();
  if (submitted.scene === NO_SCENE) return;
  send(submitted.scene, versionOf(submitted.files), { state: checkpoint(), retreat });
}

/** Stops the solve. The scene stays as it is, with whatever picture it had reached. */
export function cancelSolve(): void {
  void solver.cancel();
  for (const request of requests.values()) if ('settle' in request) request.settle(SUPERSEDED);
  requests.clear();
  newest++;
  useResults.setState({ status: 'cancelled', progress: undefined });
}

function send(scene: unknown, filesVersion: number, request: Request): void {
  requests.set(++newest, request);
  const { backend } = useBackendOverride.getState();
  const opening = 'settle' in request;
  void solver.submit({
    revision: newest,
    scene,
    opening,
    filesVersion,
    live: inGesture(),
    cold: useLoan.getState(),
    backend,
  });
  if (useResults.getState().status !== 'solving') useResults.setState({ status: 'solving' });
}

/** Removes the request, and those before it, which the worker has passed over. */
function take(revision: number): Request | undefined {
  const taken = requests.get(revision);
  for (const [earlier, request] of requests) {
    if (earlier > revision) break;
    if (earlier < revision && 'settle' in request) request.settle(SUPERSEDED);
    requests.delete(earlier);
  }
  return taken;
}

function receive(event: SolverEvent): void {
  switch (event.type) {
    case 'progress': {
      const { progress } = event;
      if (useResults.getState().status !== 'solving') return;
      return useResults.setState({
        progress,
        ...(progress.history && { history: progress.history }),
      });
    }
    case 'built':
      return onBuilt(event.revision, event.model);
    case 'drawn':
      return useResults.setState(event.drawing);
    case 'frame': {
      const { frame, report } = event;
      return useResults.setState({ frame, ...(report && { report }) });
    }
    case 'undrawable':
      return notify(event.message, { tone: 'warning', title: 'This field cannot be shown' });
    case 'solved':
      return onSolved(event.report, event.revision);
    case 'failed':
      return onFailed(event.revision, event.failure);
  }
}

function onBuilt(revision: number, update: ModelUpdate): void {
  const request = take(revision);
  const { mesh, geometry } = update.mesh ? update : (useResults.getState().model ?? {});
  // The document's own object, so that features can tell by identity what has been built.
  const scene = request && 'state' in request ? request.state.document.scene : update.scene;
  const model = { ...update, scene, mesh, geometry } as Model;
  acceptModel(model);
  if (!request) return;
  const first = currentScene() === NO_SCENE;
  // The message stays while the scene that stands in for a bad one is built.
  if (!first && !('retreat' in request && request.retreat)) dismissNotice(FAILURE_NOTICE);
  if ('state' in request) return void (lastGood = request.state);
  if (revision !== newest) return request.settle(SUPERSEDED);

  const { view, ...opened } = scene;
  if (!request.options.keepView) openedScenes.add(opened);
  submitted = { scene: opened, files: request.files };
  useDocument.setState(submitted);
  if (first) useDocument.temporal.getState().clear();
  if (!request.options.keepView) useView.setState(view ?? {}, true);
  lastGood = checkpoint();
  request.settle();
}

function onSolved(report: SolveReport | OtherReport, revision = newest): void {
  const ended = revision === newest && ({ status: 'solved', progress: undefined } as const);
  const backend = { id: report.backend, reason: report.backendReason };
  const own = 'physics' in report ? { physicsReport: report } : { report };
  useResults.setState({ ...own, backend, history: report.history, ...ended });
  announceReport(report);
}

function onFailed(revision: number, failure: Failure): void {
  const request = take(revision);
  const tell = (title: string): void =>
    notify(failure.message, { key: FAILURE_NOTICE, tone: 'error', title });
  if (request && 'settle' in request) {
    if (!request.options.quiet) tell('This scene cannot be opened');
    request.settle(failure);
    if (revision === newest) solveAgain(true);
    return;
  }
  if (revision !== newest) return;
  useResults.setState({ status: 'failed', progress: undefined });
  if (!request || request.retreat) return tell('The solve failed');
  tell('This change cannot be made');
  if (inGesture()) badInGesture = useDocument.getState();
  else retreat();
}

/** Goes back to the last good scene, and strikes the bad one from the history. */
function retreat(): void {
  if (!lastGood) return;
  const bad = useDocument.getState();
  const sound = (state: Partial<SceneDocument>): boolean => !sameDocument(state, bad);
  const { document, pastStates, futureStates } = lastGood;
  restore({
    document,
    pastStates: pastStates.filter(sound),
    futureStates: futureStates.filter(sound),
  });
  solveAgain(true);
}
