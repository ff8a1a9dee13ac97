import { useEffect, useMemo, useState } from 'react';
import { GALLERY } from '../../../scene/gallery/index.ts';
import { useDocument } from '../../api.ts';
import { openedScenes } from '../../state/document.ts';
import { titleOf, type Work } from '../keep/records.ts';
import { listWork, loadWork, whenSaved } from '../keep/store.ts';
import { EMBEDDED } from '../share/address.ts';
import { useSides } from './sides.ts';

/** A scene that can be put on a side. */
export interface Source {
  readonly id: string;
  readonly label: string;
  load(): Promise<Work>;
}

const GALLERY_SOURCES = GALLERY.map(({ id, scene }) =>
  held(`gallery/${id}`, `Gallery: ${titleOf(scene)}`, { scene, files: new Map() }),
);

function held(id: string, label: string, work: Work): Source {
  return { id, label, load: async () => work };
}

/** The open scene before its edits, if it has any and the undo history still reaches that far. */
function original(open: Work): Work | undefined {
  const states = [...useDocument.temporal.getState().pastStates, open] as Work[];
  const found = states.findLast(({ scene }) => openedScenes.has(scene));
  return found === open ? undefined : found;
}

export function useSources(): Source[] {
  const open = useDocument();
  const pinned = useSides((state) => state.pinned);
  const [recent, setRecent] = useState<Source[]>([]);
  useEffect(() => {
    if (EMBEDDED) return;
    listWork().then(
      (entries) =>
        setRecent(
          entries.map((entry) => ({
            id: entry.key,
            label: `Recent: ${titleOf(entry.scene)}, ${whenSaved(entry)}`,
            load: () => loadWork(entry),
          })),
        ),
      // The other sources do not need the store.
      () => {},
    );
  }, []);
  const own = useMemo(() => {
    const before = original(open);
    return [
      held('open', `Open scene: ${titleOf(open.scene)}`, open),
      ...(before ? [held('original', 'The open scene before your edits', before)] : []),
      ...(pinned ? [held('pinned', `Pinned: ${titleOf(pinned.scene)}`, pinned)] : []),
    ];
  }, [open, pinned]);
  return [...own, ...recent, ...GALLERY_SOURCES];
}
