import { Keyboard, PanelRight, Redo2, RotateCcw, SunMoon, Undo2 } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, openScene, showDialog, useWorkspace } from '../../api.ts';
import { download } from '../../solver/files.ts';
import { canRedo, canUndo, redo, undo } from '../../state/document.ts';
import { setTheme } from '../../state/workspace.ts';
import { OPENING_SCENE } from './opening-scene.ts';

const Shortcuts = lazy(() => import('./shortcuts.tsx'));

async function openAddress(): Promise<boolean> {
  const address = new URLSearchParams(location.search).get('scene');
  if (!address) return false;
  const url = new URL(address, location.href);
  return !(await openScene(await download(url), new Map(), { baseUrl: url.href }));
}

export default {
  scope: 'any',
  openers: [
    { id: 'address', order: 20, open: openAddress },
    { id: 'default', order: 100, open: async () => !(await openScene(OPENING_SCENE)) },
  ],
  commands: [
    {
      id: 'opening-scene',
      order: -10,
      menu: 'file',
      label: 'Opening scene',
      icon: RotateCcw,
      run: () => void openScene(OPENING_SCENE),
    },
    {
      id: 'undo',
      order: 0,
      menu: 'edit',
      label: 'Undo',
      icon: Undo2,
      shortcut: 'mod+z',
      applies: canUndo,
      run: undo,
    },
    {
      id: 'redo',
      order: 1,
      menu: 'edit',
      label: 'Redo',
      icon: Redo2,
      shortcut: ['mod+shift+z', 'mod+y'],
      applies: canRedo,
      run: redo,
    },
    {
      id: 'inspector',
      order: 100,
      menu: 'view',
      label: 'Show or hide the inspector',
      icon: PanelRight,
      shortcut: '\\',
      run: () => useWorkspace.setState(({ inspector }) => ({ inspector: !inspector })),
    },
    {
      id: 'theme',
      order: 110,
      menu: 'view',
      label: 'Switch theme',
      icon: SunMoon,
      run: () => setTheme(useWorkspace.getState().theme === 'dark' ? 'light' : 'dark'),
    },
    {
      id: 'shortcuts',
      order: 0,
      menu: 'help',
      label: 'Keyboard and gestures',
      icon: Keyboard,
      shortcut: '?',
      run: () => showDialog(Shortcuts),
    },
  ],
} satisfies Feature;
