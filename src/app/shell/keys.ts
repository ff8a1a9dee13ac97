import { matchesShortcut } from '../kit/shortcuts.ts';
import { applicable } from '../plugin/registry.ts';
import type { Command } from '../plugin/types.ts';
import { offeredTools } from '../stage/stage-input.ts';
import { inGesture } from '../state/document.ts';
import { attempt } from '../state/notices.ts';
import { chooseTool } from '../state/workspace.ts';
import { currentPage } from './page.tsx';

/** Where keys mean something else. */
const TAKES_KEYS =
  'input:not([type]), input[type=text], input[type=number], textarea, [role=menu], .dialog';

/** Everything that a key can do now, in groups. */
export function keyboardCommands(): Record<'Tools' | 'Layers' | 'Commands', Command[]> {
  return {
    Tools: offeredTools().map((tool) => ({ ...tool, run: () => chooseTool(tool.id) })),
    Layers: applicable('layers').map((layer) => ({
      ...layer,
      run: () => layer.visible.set(!layer.visible.get()),
    })),
    Commands: applicable('commands'),
  };
}

export function shortcutsOf({ shortcut = [] }: Command): string[] {
  return [shortcut].flat();
}

export function listenForShortcuts(): void {
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || inGesture() || currentPage()) return;
    if (event.target instanceof Element && event.target.closest(TAKES_KEYS)) return;
    const command = Object.values(keyboardCommands())
      .flat()
      .find((candidate) => shortcutsOf(candidate).some((keys) => matchesShortcut(event, keys)));
    if (!command) return;
    event.preventDefault();
    void attempt(() => command.run());
  });
}
