import { proxy, type Remote, wrap } from 'comlink';
import { lazy } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import { conduitIn } from '../../../scene/imports/conduit.ts';
import { baseName } from '../../../scene/imports/files.ts';
import type { ImportChoices } from '../../../scene/imports/from-files.ts';
import { isSparseMatrixFile, kindOfFile } from '../../../scene/imports/kinds.ts';
import type { Scene } from '../../../scene/types.ts';
import {
  cancelSolve,
  closeDialog,
  currentPhysics,
  currentScene,
  notify,
  openScene,
  showDialog,
  solveAgain,
  useDocument,
  workerOf,
} from '../../api.ts';
import { domainBox, typicalPermeability } from '../model/measures.ts';
import { choosePhysics } from '../physics/choose.ts';
import type { Reading } from './reader/protocol.ts';
import type { Reader } from './reader/reader.ts';
import type * as Queries from './worker.ts';

const OpenDialog = lazy(() => import('./open-dialog.tsx'));

/** Files on their way to becoming the scene. */
export interface Opening {
  readonly files: readonly File[];
  readonly choices: ImportChoices;
  /** The last that came back, which stays on show while the next is awaited. */
  readonly reading?: Reading;
  readonly work?: 'reading' | 'opening';
  readonly fraction?: number;
}

const NOTHING: Opening = { files: [], choices: {} };

export const useOpening = create<Opening>(() => NOTHING);

/** Reading has a worker of its own, so that it never holds up a solve and can be stopped at once. */
let session: { worker: Worker; reader: Promise<Remote<Reader>> } | undefined;

/** While the dialog asks for missing files, these join those already there. */
export async function openFiles(dropped: File[]): Promise<void> {
  const solutions: File[] = [];
  for (const file of dropped) {
    const head = await headOf(file);
    if (isSparseMatrixFile(file.name, head)) {
      return (await import('../race/store.ts')).raceOnFiles(dropped);
    }
    if (kindOfFile(file.name, head) === 'solution') solutions.push(file);
  }
  if (solutions.length > 0) return showSolution(solutions[0], dropped);
  if (dropped.length === 0) return;

  const { files: earlier, reading } = useOpening.getState();
  const files = [...dropped, ...(reading?.missing?.length ? earlier : [])];
  const spare = [...useDocument.getState().files].map(
    ([name, bytes]) => new File([bytes as BlobPart], baseName(name)),
  );
  session?.worker.terminate();
  const worker = new Worker(new URL('./reader/main.ts', import.meta.url), {
    type: 'module',
    name: 'reader',
  });
  worker.addEventListener('error', () =>
    fail('The reader stopped. The file may be too large for this browser.'),
  );
  const onProgress = (fraction: number): void => useOpening.setState({ fraction });
  session = { worker, reader: new (wrap<typeof Reader>(worker))(files, spare, proxy(onProgress)) };
  useOpening.setState({ files, choices: {} }, true);
  showDialog(OpenDialog);
  await choose({});
}

export async function choose(change: ImportChoices): Promise<void> {
  const own = session;
  const choices = { ...useOpening.getState().choices, ...change };
  useOpening.setState({ choices, work: 'reading' });
  const reading = await own?.reader
    .then((reader) => reader.read(choices))
    .catch((error: unknown): Reading => ({ fault: messageOf(error) }));
  if (session !== own || useOpening.getState().choices !== choices) return;
  useOpening.setState({ reading, work: undefined, fraction: undefined });
  // A scene file leaves nothing to ask.
  if (reading?.isSceneFile && !reading.missing?.length) await accept();
}

/** With `intoOpenScene`, it only gains the permeability or the fractures. */
export async function accept(intoOpenScene = false): Promise<void> {
  const own = session;
  const { scene, isSceneFile } = useOpening.getState().reading ?? {};
  const physics = currentPhysics()?.id;
  if (!own || !scene) return;
  useOpening.setState({ work: 'opening' });
  const used = await (await own.reader).usedFiles();
  const failure = await (intoOpenScene
    ? openScene(
        withImported(currentScene(), scene),
        new Map([...useDocument.getState().files, ...used]),
        { quiet: true, keepView: true },
      )
    : openScene(scene, used, { quiet: true }));
  if (session !== own) return;
  if (failure) return fail(failure.message);
  close();
  // A bare mesh is for the physics at hand.
  if (physics && !isSceneFile && !intoOpenScene && scene.permeability === 1)
    await choosePhysics(physics);
}

function withImported(open: Scene, { permeability, fractures }: Scene): Scene {
  const conduit = conduitIn(Math.hypot(...domainBox().size), typicalPermeability());
  const sets = [
    ...(open.fractures?.sets ?? []),
    ...(fractures?.sets ?? []).map((set) => ({ ...set, ...conduit })),
  ];
  return {
    ...open,
    ...((!fractures || typeof permeability === 'object') && { permeability }),
    ...(fractures && { fractures: { ...open.fractures, sets } }),
  };
}

/** Leaves the open scene as it was. */
export function abandon(): void {
  if (useOpening.getState().work === 'opening') {
    cancelSolve();
    solveAgain();
  }
  close();
}

function close(): void {
  session?.worker.terminate();
  session = undefined;
  closeDialog();
  useOpening.setState(NOTHING, true);
}

function fail(fault: string): void {
  useOpening.setState(({ reading }) => ({ reading: { ...reading, fault }, work: undefined }));
}

async function headOf(file: File): Promise<Uint8Array> {
  const head = await file
    .slice(0, 256)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return new Uint8Array(head);
}

async function showSolution(file: File, all: readonly File[]): Promise<void> {
  if (all.length > 1) {
    return notify(`Open the scene first, then drop ${file.name} by itself.`, { tone: 'warning' });
  }
  await workerOf<typeof Queries>('files').showSolution(file);
}
