/**
 * What a tab remembers across a reload: `work`, the key of what it showed; `released`, the same
 * once the page that wrote it has gone; `restoring`, a key whose solve has not yet ended;
 * `drawing`, a drawing that the mesher refused.
 */
type Note = 'work' | 'released' | 'restoring' | 'drawing';

export function readNote(name: Note): string | undefined {
  try {
    return sessionStorage.getItem(`darcylab.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeNote(name: Note, value?: string): void {
  try {
    if (value === undefined) sessionStorage.removeItem(`darcylab.${name}`);
    else sessionStorage.setItem(`darcylab.${name}`, value);
  } catch {
    // A reload then opens a copy of the newest work of any tab.
  }
}
