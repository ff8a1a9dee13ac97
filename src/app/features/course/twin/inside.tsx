// The stores of the app exist once per page, so a second live stage is a second page, in a frame.
import { expose, windowEndpoint } from 'comlink';
import type { ReactNode } from 'react';
import {
  chooseTool,
  openScene,
  type SceneFiles,
  useResults,
  useView,
  useWorkspace,
  workerOf,
} from '../../../api.ts';
import { pendingQueries } from '../../../solver/queries.ts';
import { useLoan } from '../../../state/document.ts';
import type * as Worker from '../worker.ts';
import { TWIN_READY, type TwinApi } from './protocol.ts';
import '../stage.css';

/** A layer asks for its data only once its code has loaded, so a lull must last a while. */
const LULL_MS = 300;

const NO_FILES: SceneFiles = new Map();

let newest = 0;

function solveEnded(): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (useResults.getState().status === 'solving') return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useResults.subscribe(look);
    look();
  });
}

async function drawingEnded(): Promise<void> {
  for (let quiet = false; !quiet;) {
    await Promise.allSettled(pendingQueries);
    const before = useResults.getState();
    await new Promise((resolve) => setTimeout(resolve, LULL_MS));
    quiet = pendingQueries.size === 0 && useResults.getState() === before;
  }
}

const api: TwinApi = {
  async solve(scene) {
    const turn = ++newest;
    const failure = await openScene(scene, NO_FILES, { quiet: true, keepView: true });
    if (turn !== newest) return undefined;
    if (failure) throw new Error(failure.message);
    await solveEnded();
    if (turn !== newest) return undefined;
    if (useResults.getState().status !== 'solved') throw new Error('The solve failed.');
    return workerOf<typeof Worker>('course').readings();
  },
  setView: (view) => useView.setState(view ?? {}, true),
  setLook({ theme, presenting, margins = '' }) {
    useWorkspace.setState({ theme });
    document.documentElement.toggleAttribute('data-presenting', presenting);
    document.documentElement.style.setProperty('--twin-margins', margins);
  },
  async picture() {
    const [{ stageSubject }, { figureOf, rasterise }] = await Promise.all([
      import('../../export/stage-subject.ts'),
      import('../../export/picture.ts'),
      import('../../flow/plane-layers.tsx'),
    ]);
    await drawingEnded();
    const subject = stageSubject();
    return subject && rasterise(subject, { ...figureOf(subject), title: '' }, 2).toDataURL();
  },
};

useLoan.setState(true);
chooseTool('pan');
expose(api, windowEndpoint(parent), [location.origin]);
parent.postMessage(TWIN_READY, '*');

export default function Inside(): ReactNode {
  return null;
}
