import { lazy, type ReactNode } from 'react';
import { create } from 'zustand';

const SourceEditor = lazy(() => import('./source-editor.tsx'));

export const useSourceOpen = create<boolean>(() => false);

export function SourceDock(): ReactNode {
  return useSourceOpen() && <SourceEditor onClose={() => useSourceOpen.setState(false)} />;
}
