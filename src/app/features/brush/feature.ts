import { Brush, Eraser, Trash2 } from 'lucide-react';
import { activeTool, currentPhysics, currentScene, editScene, type Feature } from '../../api.ts';
import { paintGesture } from './gesture.ts';
import { BrushOptions, EraserOptions } from './options.tsx';
import { BrushRing, WetPaint } from './overlays.tsx';
import { currentPaint, resizeBrush } from './settings.ts';

const SIZE_STEP = 1.25;

function painting(): boolean {
  const id = activeTool()?.id;
  return id === 'brush' || id === 'eraser';
}

export default {
  scope: 'any',
  tools: [
    {
      id: 'brush',
      order: 10,
      label: 'Brush',
      icon: Brush,
      shortcut: 'b',
      get hint() {
        return currentPhysics()
          ? 'Drag to paint, and watch the solution answer.'
          : 'Drag to paint the rock, and watch the flow answer.';
      },
      Options: BrushOptions,
      begin: (pointer) => paintGesture(pointer, currentPaint(pointer.alt)),
    },
    {
      id: 'eraser',
      order: 20,
      label: 'Eraser',
      icon: Eraser,
      shortcut: 'e',
      hint: 'Drag over paint to bring back what lies beneath.',
      Options: EraserOptions,
      begin: (pointer) => paintGesture(pointer, currentPaint(true)),
    },
  ],
  overlays: [
    { id: 'wet-paint', order: 10, Component: WetPaint },
    { id: 'brush-ring', order: 90, Component: BrushRing, applies: painting },
  ],
  commands: [
    {
      id: 'clear-paint',
      order: 100,
      menu: 'edit',
      label: 'Remove all paint',
      icon: Trash2,
      applies: () => Boolean(currentScene().strokes?.length),
      run: () => editScene({ strokes: undefined }),
    },
    {
      id: 'smaller-brush',
      order: 200,
      label: 'Smaller brush',
      shortcut: '[',
      run: () => resizeBrush(1 / SIZE_STEP),
    },
    {
      id: 'larger-brush',
      order: 201,
      label: 'Larger brush',
      shortcut: ']',
      run: () => resizeBrush(SIZE_STEP),
    },
  ],
} satisfies Feature;
