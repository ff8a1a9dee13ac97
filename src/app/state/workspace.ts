import type { ComponentType } from 'react';
import { create } from 'zustand';

export type Theme = 'light' | 'dark';

/** The state of the interface, which neither undo nor a link restores. */
export interface Workspace {
  readonly tool: string;
  readonly panel: string;
  /** Which part of the Model panel is on show. */
  readonly step: 'domain' | 'medium' | 'drive' | 'scene';
  /** Whether the inspector is open: a side bar, or a bottom sheet on a narrow screen. */
  readonly inspector: boolean;
  readonly theme: Theme;
  readonly reducedMotion: boolean;
  /** What follows `#/` in the address. */
  readonly route: string;
  readonly Dialog?: ComponentType;
}

const THEME_KEY = 'darcylab.theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const prefersStill = matchMedia('(prefers-reduced-motion: reduce)');
export const narrowScreen = matchMedia('(max-width: 860px) and (orientation: portrait)');

export const useWorkspace = create<Workspace>(() => ({
  tool: 'brush',
  panel: 'view',
  step: 'domain',
  inspector: !narrowScreen.matches && innerWidth >= 900,
  theme: preferredTheme(),
  reducedMotion: prefersStill.matches,
  route: currentRoute(),
}));

prefersDark.addEventListener('change', () => useWorkspace.setState({ theme: preferredTheme() }));
prefersStill.addEventListener('change', ({ matches }) =>
  useWorkspace.setState({ reducedMotion: matches }),
);
addEventListener('hashchange', () => useWorkspace.setState({ route: currentRoute() }));

function currentRoute(): string {
  return location.hash.startsWith('#/') ? location.hash.slice(2) : '';
}

function preferredTheme(): Theme {
  try {
    const stored = localStorage.getItem(THEME_KEY);
    if (stored === 'light' || stored === 'dark') return stored;
  } catch {
    // A sandboxed frame has no storage.
  }
  return prefersDark.matches ? 'dark' : 'light';
}

export function setTheme(theme: Theme): void {
  useWorkspace.setState({ theme });
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // The choice then lasts until the page is closed.
  }
}

export function chooseTool(tool: string): void {
  useWorkspace.setState({ tool });
}

export function showPanel(panel: string): void {
  useWorkspace.setState({ panel, inspector: true });
}

/** Goes to a page, or with '' back to the workspace. */
export function navigate(route: string): void {
  location.hash = `/${route}`;
}

/** Mounts a component that renders the kit's `Dialog`. It may be lazy. */
export function showDialog(Dialog: ComponentType): void {
  useWorkspace.setState({ Dialog });
}

export function closeDialog(): void {
  useWorkspace.setState({ Dialog: undefined });
}
