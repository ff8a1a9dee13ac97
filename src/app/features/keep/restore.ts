import { messageOf } from '../../../core/errors.ts';
import { notify, openScene, showDialog, useResults } from '../../api.ts';
import { inherit, resume } from './autosave.ts';
import { saveAsFile } from './current.ts';
import { RecentDialog } from './parts.ts';
import { titleOf, type Work } from './records.ts';
import { type Entry, listWork, loadWork } from './store.ts';
import { readNote, writeNote } from './tab.ts';

/** A store that does not answer must not keep the page blank. */
const PATIENCE_MS = 10_000;

/** Opens what this tab last showed, or else the newest work of any. Resolves to whether it did. */
export async function restoreLast(): Promise<boolean> {
  const late = new Promise<void>((resolve) => setTimeout(resolve, PATIENCE_MS));
  // A blocked store is reported at the first edit, when there is something to lose.
  const entries = await Promise.race([listWork().catch((): Entry[] => []), late]);
  if (!entries) return pointToRecent('This browser’s storage is slow to answer.');
  const entry = entries.find(({ key }) => key === readNote('work')) ?? entries.at(0);
  if (!entry) return false;
  if (readNote('restoring') === entry.key) {
    writeNote('restoring');
    return pointToRecent(`The page stopped while it was opening “${titleOf(entry.scene)}”.`);
  }
  // A duplicated tab has a copy of the notes, but from before the release.
  if (readNote('released') === entry.key) inherit(entry.key, entry.edited);
  writeNote('released');
  watchForCrash(entry.key);
  try {
    return await restore(entry.key, await loadWork(entry));
  } catch (error) {
    return pointToRecent(messageOf(error));
  }
}

export async function restore(key: string, work: Work): Promise<boolean> {
  const failure = await openScene(work.scene, work.files, { quiet: true });
  if (!failure) resume(key);
  else if (failure.name !== 'CancelledError') {
    notify(failure.message, {
      tone: 'error',
      title: `“${titleOf(work.scene)}” cannot be restored`,
      action: { label: 'Save as a file', run: () => void saveAsFile(work) },
    });
  }
  return !failure;
}

/** A scene that brings the page down would otherwise do so again at every reload. */
function watchForCrash(key: string): void {
  writeNote('restoring', key);
  const clear = (): void => writeNote('restoring');
  addEventListener('pagehide', clear);
  const unsubscribe = useResults.subscribe(({ status }) => {
    if (status === 'solving') return;
    clear();
    unsubscribe();
  });
}

function pointToRecent(cause: string): false {
  notify(`${cause} Your work is still under File › Recent.`, {
    tone: 'warning',
    title: 'Your last scene was not reopened',
    action: { label: 'Show recent work', run: () => showDialog(RecentDialog) },
  });
  return false;
}
