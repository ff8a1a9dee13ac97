import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';

export const usePresenting = create<boolean>(() => false);

/** Where the arrows mean something else. A clicker's Page keys turn the page even there. */
const TAKES_ARROWS = 'input, select, textarea, [role=application], [role=slider]';
const TURNS: Record<string, 1 | -1 | undefined> = {
  ArrowRight: 1,
  ArrowLeft: -1,
  PageDown: 1,
  PageUp: -1,
};

export function present(on: boolean): void {
  if (on === usePresenting.getState()) return;
  usePresenting.setState(on);
  const root = document.documentElement;
  root.toggleAttribute('data-presenting', on);
  // The large type is there even where a frame or a phone refuses the full screen.
  if (on) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
}

export function useSlideKeys(turn: (direction: 1 | -1) => void): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const presenting = usePresenting.getState();
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (target.closest('.dialog, [role=menu]')) return;
    if (event.key === 'Escape') return present(false);
    const direction = TURNS[event.key];
    if (!direction) return;
    if (event.key.startsWith('Page') ? !presenting : target.closest(TAKES_ARROWS)) return;
    event.preventDefault();
    turn(direction);
  });

  useEffect(() => {
    const mounted = new AbortController();
    const { signal } = mounted;
    addEventListener('keydown', onKey, { signal });
    addEventListener('click', releaseArrows, { signal });
    document.addEventListener(
      'fullscreenchange',
      () => document.fullscreenElement || present(false),
      { signal },
    );
    return () => mounted.abort();
  }, []);
}

/** A presenter who has moved a slider with the mouse expects the next arrow to turn the page. */
function releaseArrows({ detail }: MouseEvent): void {
  const focused = document.activeElement;
  if (!usePresenting.getState() || detail === 0 || !(focused instanceof HTMLElement)) return;
  if (focused.matches('[type=range], [type=radio], [type=checkbox], [role=application]')) {
    focused.blur();
  }
}
