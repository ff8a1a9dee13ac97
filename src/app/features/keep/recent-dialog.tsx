import { Download, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import type { Scene } from '../../../scene/types.ts';
import { attempt, closeDialog, navigate, useWorkspace } from '../../api.ts';
import { Button, Callout, Dialog, Hint, IconButton } from '../../kit/index.tsx';
import { forget, useAutosave } from './autosave.ts';
import { saveAsFile } from './current.ts';
import { titleOf, type Work } from './records.ts';
import { restore } from './restore.ts';
import { type Entry, listWork, loadWork, MOST_UNEDITED, whenSaved } from './store.ts';
import './keep.css';

interface Item {
  readonly key: string;
  readonly scene: Scene;
  readonly state: string;
  load(): Promise<Work>;
}

export default function RecentDialog(): ReactNode {
  const { unsaved, current } = useAutosave();
  const [stored, setStored] = useState<{ entries: Entry[]; fault?: string }>();
  // Deleting also changes `unsaved`.
  useEffect(() => {
    listWork().then(
      (entries) => setStored({ entries }),
      (error: unknown) => setStored({ entries: [], fault: messageOf(error) }),
    );
  }, [unsaved]);

  const refused = [...unsaved].filter(([, { fault }]) => fault);
  const items: Item[] = [
    ...refused.map(([key, work]) => ({
      key,
      scene: work.scene,
      state: 'Not saved: it lasts only while this tab is open',
      load: async () => work,
    })),
    ...(stored?.entries ?? [])
      .filter(({ key }) => !unsaved.get(key)?.fault)
      .map((entry) => ({
        ...entry,
        state: `${entry.edited ? 'Edited' : 'Viewed'} ${whenSaved(entry)}`,
        load: () => loadWork(entry),
      })),
  ];

  return (
    <Dialog
      title="Recent work"
      description={`Kept in this browser: all that you edited, and the last ${MOST_UNEDITED} scenes that you only viewed.`}
    >
      {stored?.fault && <Callout tone="error">The store cannot be read: {stored.fault}</Callout>}
      {stored && items.length === 0 && <Hint>Nothing yet. Scenes appear as you change them.</Hint>}
      <ul className="recent">
        {items.map((item) => (
          <RecentItem key={item.key} item={item} open={item.key === current} />
        ))}
      </ul>
    </Dialog>
  );
}

function RecentItem({ item, open }: { item: Item; open: boolean }): ReactNode {
  const [doomed, setDoomed] = useState(false);
  const title = titleOf(item.scene);
  const strokes = item.scene.strokes?.length;
  const details = [item.state, strokes && `${strokes} ${strokes === 1 ? 'stroke' : 'strokes'}`];

  async function show(): Promise<void> {
    closeDialog();
    if (useWorkspace.getState().route) navigate('');
    if (!open) await restore(item.key, await item.load());
  }

  if (doomed) {
    return (
      <li>
        <p>Delete “{title}” for good?</p>
        <Button autoFocus onClick={() => setDoomed(false)}>
          Keep
        </Button>
        <Button onClick={() => attempt(() => forget(item.key))}>Delete</Button>
      </li>
    );
  }
  return (
    <li>
      <button className="recent-name" aria-current={open} onClick={() => attempt(show)}>
        <strong>{title}</strong>
        <span className="hint">{[open && 'Open now', ...details].filter(Boolean).join(' · ')}</span>
      </button>
      <IconButton
        icon={Download}
        label={`Save “${title}” as a file`}
        onClick={() => attempt(async () => saveAsFile(await item.load()))}
      />
      <IconButton
        icon={Trash2}
        label={`Delete “${title}”`}
        disabled={open}
        onClick={() => setDoomed(true)}
      />
    </li>
  );
}
