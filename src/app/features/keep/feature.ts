import { History, Save } from 'lucide-react';
import { currentModel, type Feature, showDialog } from '../../api.ts';
import { EMBEDDED } from '../share/address.ts';
import { startAutosave } from './autosave.ts';
import { saveAsFile } from './current.ts';
import { countThisTab, keepOffline } from './offline.ts';
import { RecentDialog } from './parts.ts';
import { restoreLast } from './restore.ts';
import { SaveState } from './save-state.tsx';

/** An embedded page neither reads nor writes the visitor's store. */
const keeps = (): boolean => !EMBEDDED;

export default {
  scope: 'any',
  openers: [{ id: 'autosave', order: 50, applies: keeps, open: restoreLast }],
  start() {
    countThisTab();
    if (EMBEDDED) return;
    startAutosave();
    keepOffline();
  },
  widgets: [{ id: 'autosave', order: 10, place: 'topBar', applies: keeps, Component: SaveState }],
  commands: [
    {
      id: 'recent',
      order: 10,
      menu: 'file',
      label: 'Recent…',
      icon: History,
      applies: keeps,
      run: () => showDialog(RecentDialog),
    },
    {
      id: 'save',
      order: 100,
      menu: 'file',
      label: 'Save as a file',
      icon: Save,
      shortcut: 'mod+s',
      applies: () => currentModel() !== undefined,
      run: () => saveAsFile(),
    },
  ],
} satisfies Feature;
