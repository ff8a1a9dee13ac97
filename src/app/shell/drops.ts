import { create } from 'zustand';
import { features } from '../plugin/registry.ts';
import { attempt } from '../state/notices.ts';

/** How many nested elements the dragged files are over. */
export const useDragDepth = create<number>(() => 0);

export function listenForDrops(): void {
  function on(
    type: `drag${'enter' | 'leave' | 'over'}` | 'drop',
    act: (files: File[]) => void,
  ): void {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // The browser would leave the page to show the file.
      event.preventDefault();
      act([...event.dataTransfer.files]);
    });
  }
  on('dragenter', () => useDragDepth.setState((depth) => depth + 1));
  on('dragleave', () => useDragDepth.setState((depth) => Math.max(0, depth - 1)));
  on('dragover', () => {});
  on('drop', (files) => {
    useDragDepth.setState(0);
    for (const feature of features) void attempt(() => feature.onFiles?.(files));
  });
}
