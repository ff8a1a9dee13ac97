import { PenTool, ScanSearch } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../api.ts';
import { readNote } from '../keep/tab.ts';
import { lazyPart, lazyTool, onStep, whileActive, whileChosen } from '../model/steps.ts';
import { isNetwork } from '../network/settings.ts';
import { startShape, useSketch } from './sketch.ts';

const isFilled = (): boolean => !isNetwork();
const drawing = whileActive('draw');

export default {
  scope: 'any',
  async start() {
    const note = readNote('drawing');
    if (note) (await import('./drafts.ts')).restoreDraft(note);
  },
  tools: [
    {
      id: 'draw',
      order: 25,
      label: 'Draw',
      icon: PenTool,
      shortcut: 'p',
      hint: 'Reshape the domain, or draw a new outline, a hole or a region.',
      ...lazyTool(() => import('./draw-tool.tsx')),
    },
    {
      id: 'refine',
      order: 26,
      label: 'Refine',
      icon: ScanSearch,
      hint: 'Click, or drag a circle, to refine there. Click its cross to undo that.',
      applies: whileChosen('refine'),
      ...lazyTool(() => import('./refine-tool.tsx')),
    },
  ],
  overlays: [
    {
      id: 'drawing',
      order: 85,
      applies: drawing,
      Component: lazy(() => import('./draw-overlay.tsx')),
    },
    {
      id: 'refinement',
      order: 75,
      applies: whileActive('refine'),
      Component: lazyPart(() => import('./refine-tool.tsx'), 'Circles'),
    },
  ],
  sections: [
    {
      ...onStep('domain', isFilled),
      id: 'domain',
      order: 10,
      title: 'Domain',
      Component: lazy(() => import('./domain-section.tsx')),
    },
    {
      ...onStep('domain', isFilled),
      id: 'mesh',
      order: 20,
      title: 'Mesh',
      Component: lazy(() => import('./mesh-section.tsx')),
    },
  ],
  commands: [
    {
      id: 'take-back-corner',
      // Ahead of Undo.
      order: -1,
      label: 'Take back the last corner',
      shortcut: ['backspace', 'delete', 'mod+z'],
      applies: () => drawing() && useSketch.getState().corners.length > 0,
      run: () => useSketch.setState(({ corners }) => ({ corners: corners.slice(0, -1) })),
    },
    {
      id: 'delete-corner',
      label: 'Delete the corner or shape',
      shortcut: ['delete', 'backspace'],
      applies: drawing,
      run: async () => (await import('./drafts.ts')).remove(useSketch.getState().selected),
    },
    {
      id: 'stop-drawing',
      label: 'Stop drawing the shape',
      shortcut: 'escape',
      applies: drawing,
      run: () => startShape('edit'),
    },
  ],
} satisfies Feature;
