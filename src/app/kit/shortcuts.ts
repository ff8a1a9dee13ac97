const APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);
const KEY_NAMES: Record<string, string> = APPLE
  ? { mod: '⌘', shift: '⇧' }
  : { mod: 'Ctrl', shift: 'Shift' };

function keysOf(shortcut: string): string[] {
  return shortcut.split(/\+(?=.)/);
}

/** `mod+shift+z` as people read it. */
export function describeShortcut(shortcut: string): string {
  return keysOf(shortcut)
    .map((key) => KEY_NAMES[key] ?? key[0].toUpperCase() + key.slice(1))
    .join(APPLE ? '' : '+');
}

export function matchesShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const keys = keysOf(shortcut);
  const key = keys[keys.length - 1];
  // Whether a sign or a digit needs Shift or AltGr depends on the keyboard's layout.
  const symbol = /^[^a-z]$/.test(key);
  return (
    event.key.toLowerCase() === key &&
    ((event.ctrlKey && !event.altKey) || event.metaKey) === keys.includes('mod') &&
    (symbol || (event.shiftKey === keys.includes('shift') && !event.altKey))
  );
}
